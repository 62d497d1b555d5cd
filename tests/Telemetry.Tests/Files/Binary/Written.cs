using System.Globalization;
using System.IO.Compression;
using System.Security;
using Avro;
using Avro.File;
using Avro.Generic;
using ParquetSharp;
using Encoding = System.Text.Encoding;

namespace IdkS.Telemetry.Tests.Files.Binary;

/// <summary>Binary files for the tests, from the libraries' writers or, for a workbook, from its XML.</summary>
internal static class Written
{
    /// <summary>As the documentation of Event Hubs Capture gives it.</summary>
    public const string CaptureSchema = """
        {"type":"record","name":"EventData","namespace":"Microsoft.ServiceBus.Messaging","fields":[
          {"name":"SequenceNumber","type":"long"},{"name":"Offset","type":"string"},{"name":"EnqueuedTimeUtc","type":"string"},
          {"name":"SystemProperties","type":{"type":"map","values":["long","double","string","bytes"]}},
          {"name":"Properties","type":{"type":"map","values":["long","double","string","bytes","null"]}},
          {"name":"Body","type":["null","bytes"]}]}
        """;

    /// <summary>As the documentation of IoT Hub's routes gives it.</summary>
    public const string RouteSchema = """
        {"type":"record","name":"Message","namespace":"Microsoft.Azure.Devices","fields":[
          {"name":"EnqueuedTimeUtc","type":"string"},{"name":"Properties","type":{"type":"map","values":"string"}},
          {"name":"SystemProperties","type":{"type":"map","values":"string"}},{"name":"Body","type":["null","bytes"]}]}
        """;

    public static Dictionary<string, object> Map(params (string Name, object Value)[] pairs) => pairs.ToDictionary();

    public static object?[] Captured(
        int second, string? body, Dictionary<string, object>? system = null, Dictionary<string, object>? own = null) =>
    [
        (long)second, $"{second * 512}",
        new DateTime(2026, 3, 4, 13, 0, 0).AddSeconds(second).ToString("M/d/yyyy h:mm:ss tt", CultureInfo.InvariantCulture),
        system ?? [], own ?? [], body is null ? null : Encoding.UTF8.GetBytes(body),
    ];

    public static byte[] AsAvro(string schema, IEnumerable<object?[]> records, Codec.Type codec = Codec.Type.Null)
    {
        var (file, type) = (new MemoryStream(), (RecordSchema)Avro.Schema.Parse(schema));
        var encoder = new GenericDatumWriter<GenericRecord>(type);
        using (var writer = DataFileWriter<GenericRecord>.OpenWriter(encoder, file, Codec.CreateCodec(codec)))
        {
            writer.SetSyncInterval(200);
            foreach (var values in records)
            {
                var record = new GenericRecord(type);
                type.Fields.ForEach(field => record.Add(field.Name, values[field.Pos]));
                writer.Append(record);
            }
        }

        return file.ToArray();
    }

    /// <summary>A column for each property, from Arrow's writer.</summary>
    public static byte[] AsParquet<T>(T[] rows, Func<WriterPropertiesBuilder, WriterPropertiesBuilder>? how = null)
    {
        var (file, properties) = (new MemoryStream(), typeof(T).GetProperties());
        using var builder = new WriterPropertiesBuilder();
        using var settings = (how?.Invoke(builder) ?? builder).Build();
        using var output = new ParquetSharp.IO.ManagedOutputStream(file);
        using var writer = new ParquetFileWriter(output, [.. properties.Select(one => new Column(one.PropertyType, one.Name))], settings);
        using var group = writer.AppendRowGroup();
        foreach (var property in properties)
        {
            var values = Array.CreateInstance(property.PropertyType, rows.Length);
            Array.Copy(Array.ConvertAll(rows, row => property.GetValue(row)), values, rows.Length);
            using var column = group.NextColumn().LogicalWriter();
            ((dynamic)column).WriteBatch((dynamic)values);
        }

        writer.Close();
        return file.ToArray();
    }

    public static byte[] AsWorkbook(params (string Name, object?[][] Rows)[] sheets) => Zip(Parts(sheets));

    public static Dictionary<string, string> Parts(params (string Name, object?[][] Rows)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Related = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string Each(Func<string, int, string> xml) => string.Concat(sheets.Select((sheet, i) => xml(sheet.Name, i + 1)));
        var parts = new Dictionary<string, string>
        {
            ["xl/workbook.xml"] = $"<workbook {Main} xmlns:r='{Related}'><sheets>"
                + $"{Each((name, n) => $"<sheet name='{name}' sheetId='{n}' r:id='s{n}'/>")}</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each((_, n) => $"<Relationship Id='s{n}' Type='{Related}/worksheet' Target='/xl/worksheets/sheet{n}.xml'/>")
                + "</Relationships>",
            ["xl/styles.xml"] = $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22' applyNumberFormat='1'/>"
                + "<xf numFmtId='21' applyNumberFormat='1'/></cellXfs></styleSheet>",
        };
        foreach (var (index, sheet) in sheets.Index())
        {
            var rows = sheet.Rows.Select(
                (row, i) => $"<row r='{i + 1}'>{string.Concat(row.Select((value, j) => Cell($"{(char)('A' + j)}{i + 1}", value)))}</row>");
            parts[$"xl/worksheets/sheet{index + 1}.xml"] = $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>";
        }

        return parts;
    }

    public static byte[] Zip(Dictionary<string, string> parts)
    {
        var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var part = zip.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return file.ToArray();
    }

    private static string Cell(string place, object? value) => value switch
    {
        null => "",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        bool truth => $"<c r='{place}' t='b'><v>{(truth ? 1 : 0)}</v></c>",
        DateTime time => FormattableString.Invariant($"<c r='{place}' s='1'><v>{time.ToOADate()}</v></c>"),
        TimeSpan clock => FormattableString.Invariant($"<c r='{place}' s='2'><v>{clock.TotalDays}</v></c>"),
        _ => FormattableString.Invariant($"<c r='{place}'><v>{value}</v></c>"),
    };
}
