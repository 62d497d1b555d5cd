using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using IdkS.Telemetry.Files.Tables;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>
/// An xlsx workbook: its longest table, and every other sheet with the same features, since those may be further months or devices.
/// </summary>
internal sealed class Workbook : IRowSource
{
    private const string Format = "xlsx";

    private readonly IExcelDataReader _reader;
    private readonly FileSettings _settings;
    private readonly Notes _notes;
    private readonly string? _file;
    private readonly Sheet[] _chosen;

    public Workbook(Stream file, FileSettings settings, Notes notes)
    {
        (_settings, _notes, _file) = (settings, notes, notes.Place);
        _reader = Damage.Guard(Format, () => Open(file));
        Sheet[] all = [.. Damage.Guard(Format, Names()).Select(Try)];
        Sheet[] wanted = [.. all.Where(sheet => settings.Sheet?.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase) ?? sheet.IsVisible)];
        var longest = wanted.MaxBy(sheet => (sheet.Error?.HoldsNothing != true, sheet.Rows))
            ?? throw new BadFileException($"Name one of the sheets with --sheet: {List(all)}.");
        var features = longest.Columns?.Features ?? throw longest.Error!;
        _chosen = [.. wanted.Where(sheet => sheet.Columns?.Features.ToHashSet().SetEquals(features) == true)];
        Columns = _chosen.Select(sheet => sheet.Columns!).Aggregate((uses, next) => uses.And(next));
        if (settings.Sheet is null && all.Where(sheet => sheet.Rows > 0).Except(_chosen).ToArray() is [_, ..] others)
        {
            notes.Add($"only sheets like {Texts.Quote(longest.Name)} are read; --sheet picks another", $"Left out: {List(others)}");
        }
    }

    public ColumnUses Columns { get; }

    public IEnumerable<SourceRow> Read()
    {
        var (done, total) = (0d, _chosen.Sum(sheet => (double)sheet.Rows));
        foreach (var name in Damage.Guard(Format, Names()).Where(name => _chosen.Any(sheet => sheet.Name == name)))
        {
            var place = $"Sheet {Texts.Quote(name)}";
            _notes.Place = _chosen.Length == 1 ? _file : $"{_file}: {place}".TrimStart(':', ' ');
            var rows = new TableSource(new(Rows(), row => (done + row) / total), _settings, _notes).Read();
            foreach (var row in BadFileException.GuardEach(rows, advance => BadFileException.Within(place, advance)))
            {
                yield return _chosen.Length == 1 ? row : row with { Tags = [.. row.Tags, new("(sheet)", name)] };
            }

            done += _reader.RowCount;
        }
    }

    private static string List(Sheet[] sheets) => Messages.List([.. sheets.Select(sheet => sheet.Name)]);

    private static IExcelDataReader Open(Stream file)
    {
        using (var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            var index = zip.Entries.FirstOrDefault(part => part.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase));
            if (index is null)
            {
                throw new BadFileException("The file is a zip archive, and no xlsx workbook. Unpack it, and give the folder.");
            }

            if (!index.FullName.TrimStart('/').StartsWith("xl", StringComparison.OrdinalIgnoreCase))
            {
                throw new BadFileException("The workbook keeps its parts in an unusual place. Open it in a spreadsheet and save it again.");
            }

            // A part is never inflated past the length that it declares.
            Inflation.Check(zip.Entries.Sum(part => (double)part.Length), Inflation.LimitFor(file.Length), "The workbook");
        }

        // The library asks for a code page, though xlsx uses none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        file.Position = 0;
        return ExcelReaderFactory.CreateOpenXmlReader(file, new() { LeaveOpen = true }) is { ResultsCount: > 0 } reader
            ? reader
            : throw new BadFileException("The workbook shows no sheets. If it is Strict Open XML, save it as an ordinary xlsx.");
    }

    /// <summary>Moves the reader to each sheet in turn.</summary>
    private IEnumerable<string> Names()
    {
        _reader.Reset();
        for (var isSheet = true; isSheet; isSheet = _reader.NextResult())
        {
            yield return _reader.Name ?? "";
        }
    }

    private Sheet Try(string name)
    {
        var sheet = new Sheet(name, _reader.RowCount, _reader.VisibleState == "visible");
        try
        {
            return sheet with { Columns = new TableSource(new(Rows(), _ => 0), _settings, new()).Columns };
        }
        catch (BadFileException error)
        {
            return sheet with { Error = error };
        }
    }

    private IEnumerable<TableRow> Rows() => Damage.Guard(Format, Enumerable.InfiniteSequence(1L, 1L)
        .TakeWhile(_ => _reader.Read())
        .Select(line => TableRow.Of(line, Enumerable.Range(0, _reader.FieldCount).Select(_reader.GetValue)))
        .Where(row => row.Filled > 0));

    private sealed record Sheet(string Name, int Rows, bool IsVisible)
    {
        public ColumnUses? Columns { get; init; }

        public BadFileException? Error { get; init; }
    }
}
