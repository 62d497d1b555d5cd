using System.Text;
using IdkS.Telemetry.Files;
using Parquet;
using Parquet.Schema;
using Parquet.Serialization;

namespace IdkS.Telemetry.Tests.Files.Binary;

public class ParquetFileTests
{
    private static readonly DateTime Start = new(2026, 3, 14, 8, 0, 0, DateTimeKind.Utc);

    internal static Flat[] Table { get; } =
    [
        new(Start, "fan", 1.125f, 980, true, 1.5m),
        new(Start.AddMinutes(1), null, float.NaN, null, false, 2.25m),
        new(Start.AddMinutes(2), "süd", -2, 1200, true, 0),
    ];

    internal static Nested[] Records { get; } = [new(Start, "fan", new(4.5), [0.5, 1.5]), new(Start.AddMinutes(1), "fan", new(5), [])];

    [Theory]
    [InlineData(CompressionMethod.None)]
    [InlineData(CompressionMethod.Snappy)]
    [InlineData(CompressionMethod.Gzip)]
    [InlineData(CompressionMethod.Zstd)]
    public void Flat_columns_are_a_table_across_row_groups(CompressionMethod packing)
    {
        var bytes = Serialized(Table, packing);

        Assert.All([ReadFile.Of(bytes), ReadFile.Piped(bytes), ReadFile.Of(bytes, new() { DecimalMark = DecimalMark.Comma })], file =>
            Assert.Equal(
                "fan@2026-03-14T08:00:00 Cost=1.5 Heat=1.125 On=1 Rpm=980 | @2026-03-14T08:01:00 Cost=2.25 On=0 | "
                + "süd@2026-03-14T08:02:00 Cost=0 Heat=-2 On=1 Rpm=1200",
                file.Readings));
    }

    [Fact]
    public void Nested_columns_are_named_as_in_json() => Assert.Equal(
        "fan@2026-03-14T08:00:00 Accel.0=0.5 Accel.1=1.5 Motor.Amps=4.5 | fan@2026-03-14T08:01:00 Motor.Amps=5",
        ReadFile.Of(Serialized(Records)).Readings);

    [Fact]
    public void Stored_events_go_through_the_decoder()
    {
        var system = new Dictionary<string, string> { ["iothub-connection-device-id"] = "a" };
        var stored =
            new { EnqueuedTimeUtc = Start, Offset = "512", SystemProperties = system, Body = Encoding.UTF8.GetBytes("""{"v":1}""") };
        Assert.Equal("a@2026-03-14T08:00:00 v=1", ReadFile.Of(Serialized([stored])).Readings);
    }

    [Theory]
    [InlineData("Millis")]
    [InlineData("Micros")]
    [InlineData("Nanos")]
    public async Task Times_are_read_in_each_unit_and_pandas_index_is_no_feature(string unit)
    {
        var time = new DateTimeDataField("when", DateTimeFormat.Timestamp, isAdjustedToUTC: false, Enum.Parse<DateTimeTimeUnit>(unit));
        var (index, value) = (new DataField<long>("__index_level_0__"), new DataField<double>("v"));
        var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new(time, value, index), file))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(time, new[] { Start.AddMilliseconds(250) });
            await group.WriteAsync<double>(value, new[] { 1e-7 });
            await group.WriteAsync<long>(index, new[] { 40L });
        }

        Assert.Equal("@2026-03-14T08:00:00.25 v=1E-07", ReadFile.Of(file.ToArray()).Readings);
    }

    [Fact]
    public void Long_format_is_taken_apart()
    {
        var rows = Enumerable.Range(0, 1200).Select(i => new { Time = Start.AddMinutes(i % 1100), Tag = $"t{i / 1100}", Value = i % 7 });
        Assert.Equal("t0: Value ×1100; t1: Value ×100", ReadFile.Of(Serialized(rows)).Streams);
    }

    [Theory]
    [InlineData(0x19)] // Lists within lists.
    [InlineData(0xFF)] // A number with no last digit.
    public void An_index_that_never_ends_is_an_error(byte filling)
    {
        byte[] index = [0xF9, 0xF9, .. Enumerable.Repeat(filling, 200_000)];
        byte[] file = [.. "PAR1"u8, 0, .. index, .. BitConverter.GetBytes(index.Length), .. "PAR1"u8];

        Assert.Contains("Parquet file is damaged", Assert.Throws<BadFileException>(() => ReadFile.Of(file)).Message);
    }

    [Theory]
    [InlineData(5_000, "nested deeper than the limit")]
    [InlineData(200_000, "Parquet file is damaged")]
    public void Groups_that_nest_without_end_are_an_error(int depth, string cause)
    {
        // In Thrift's compact form: the version, a list of groups that each hold the next, a column, and no rows.
        var index = new MemoryStream();
        var thrift = new BinaryWriter(index);
        thrift.Write((byte[])[0x15, 2, 0x19, 0xFC]);
        thrift.Write7BitEncodedInt(depth + 1);
        thrift.Write((byte[])[.. Enumerable.Repeat<byte[]>([0x35, 0, 0x18, 1, (byte)'a', 0x15, 2, 0], depth).SelectMany(group => group)]);
        thrift.Write((byte[])[0x15, 2, 0x25, 0, 0x18, 1, (byte)'v', 0, 0x16, 0, 0x19, 0x0C, 0]);
        byte[] file = [.. "PAR1"u8, .. index.ToArray(), .. BitConverter.GetBytes((int)index.Length), .. "PAR1"u8];

        Assert.Contains(cause, Assert.Throws<BadFileException>(() => ReadFile.Of(file)).Message);
    }

    /// <summary>From Parquet.Net, whose writer shares nothing with the reader.</summary>
    internal static byte[] Serialized<T>(IEnumerable<T> rows, CompressionMethod packing = CompressionMethod.Snappy)
    {
        var file = new MemoryStream();
        ParquetSerializer.SerializeAsync(rows, file, new() { RowGroupSize = 2, CompressionMethod = packing }).GetAwaiter().GetResult();
        return file.ToArray();
    }

    internal sealed record Flat(DateTime Time, string? Device, float Heat, int? Rpm, bool On, decimal Cost);

    internal sealed record Motor(double Amps);

    internal sealed record Nested(DateTime Time, string Device, Motor Motor, List<double> Accel);
}
