using System.Text;
using Avro.File;
using IdkS.Telemetry.Files;
using IdkS.Telemetry.Tests.Files.Binary;
using Parquet;
using static IdkS.Telemetry.Tests.Files.Binary.Written;
using static IdkS.Telemetry.Tests.Files.ReadFile;

namespace IdkS.Telemetry.Tests.Files;

public class DamageTests
{
    private const int Rounds = 120;

    private static readonly object?[][] Events =
    [
        .. Enumerable.Range(0, 8).Select(i => Captured(i, $$"""{"type":"t{{i % 2}}","value":{{i}}}""", Map(("x-opt-partition-key", "a")))),
    ];

    private static readonly Dictionary<string, Func<Random, byte[]>> Formats = new()
    {
        ["Capture"] = Damaged(AsAvro(CaptureSchema, Events)),
        ["deflated Capture"] = Damaged(AsAvro(CaptureSchema, Events, Codec.Type.Deflate)),
        ["flat Parquet"] = Damaged(ParquetFileTests.Serialized(ParquetFileTests.Table, CompressionMethod.None)),
        ["nested Parquet"] = Damaged(ParquetFileTests.Serialized(ParquetFileTests.Records)),
        ["workbook"] = Damaged(AsWorkbook(("Log", WorkbookTests.Report))),
        ["workbook's XML"] = random => Zip(Parts(("Log", WorkbookTests.Report), ("More", WorkbookTests.Report)).ToDictionary(
            part => part.Key,
            part => random.Next(4) == 0 ? Encoding.UTF8.GetString(Damaged(part.Value)(random)) : part.Value)),
        ["long table"] =
            Damaged(Lines("Time (CET),wo,tag,value,unit,quality", 24, i => $"2026-03-14 08:0{i / 4},w{i % 2},t{i / 2 % 2},{i},kW,192")),
        ["annotated CSV"] = Damaged(
            Lines("#datatype,string\n,result,table,_time,_value,_field,host", 4, i => $",,0,{At(i)},{i},a,h")
            + Lines("#datatype,string\n,result,table,_time,_value,_field,cpu,host", 4, i => $",,1,{At(i)},{i},b,c,h")),
        ["routed JSON"] =
            Damaged(Lines("", 3, i => $$"""{"EnqueuedTimeUtc":"{{At(i)}}","SystemProperties":{"a":"b"},"Body":"eyJ2IjoxfQ=="}""")),
        ["line protocol"] = Damaged(Lines("# points", 6, i => $"m,zq=x{i % 2} v={i}i,s=\"a b\" 17734752{i:00}")),
    };

    public static TheoryData<string> Names => [.. Formats.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_gives_readings_or_a_message_on_one_line(string format)
    {
        var refused = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var bytes = Formats[format](new(seed));
            var error = Record.Exception(
                () => Assert.All(Of(bytes).Rows, row => Assert.All(row.Reading.Values, value => Assert.True(double.IsFinite(value)))));

            Assert.True(error is null || (error is BadFileException && !error.Message.Any(char.IsControl)), $"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    private static Func<Random, byte[]> Damaged(string text) => Damaged(Encoding.UTF8.GetBytes(text));

    /// <summary>Most edits keep the length, or a binary file would seldom get past its first check.</summary>
    private static Func<Random, byte[]> Damaged(byte[] whole) => random =>
    {
        var bytes = whole.ToList();
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            bytes[at] =
                random.GetItems<byte>([0, 0xFF, (byte)random.Next(256), (byte)(bytes[at] + 1), whole[random.Next(whole.Length)]], 1)[0];
            bytes.RemoveRange(at, random.Next(10) == 0 ? Math.Min(random.Next(40), bytes.Count - at - 1) : 0);
        }

        return [.. bytes];
    };
}
