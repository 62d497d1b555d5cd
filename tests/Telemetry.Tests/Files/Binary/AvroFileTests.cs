using System.Text;
using Avro.File;
using Avro.IO;
using IdkS.Telemetry.Files;
using static IdkS.Telemetry.Tests.Files.Binary.Written;

namespace IdkS.Telemetry.Tests.Files.Binary;

public class AvroFileTests
{
    [Theory]
    [InlineData(Codec.Type.Null)]
    [InlineData(Codec.Type.Deflate)]
    public void Captured_events_are_decoded_with_their_properties_and_enqueued_times(Codec.Type codec)
    {
        var bytes = AsAvro(
            CaptureSchema,
            [
                Captured(
                    0,
                    """{"deviceId":"liar","v":1}""",
                    Map(("iothub-connection-device-id", "a"), ("x-opt-enqueued-time", 1772629200250))),
                Captured(1, "2", Map(("x-opt-partition-key", "b"))),
                Captured(2, """{"v":3}""", own: Map(("ce_subject", Encoding.UTF8.GetBytes("c")), ("ce_time", "2026-03-04T12:00:00Z"))),
                Captured(3, """{"deviceId":"d","ts":"1970-01-01T00:00:09Z","v":4}"""),
                Captured(4, """{"version":7,"v":0}""", Map(("iothub-message-source", "twinChangeEvents"))),
                Captured(5, null),
                Captured(6, "<xml/>"),
            ],
            codec);

        var file = ReadFile.Of(bytes);

        Assert.Equal(
            "a@2026-03-04T13:00:00.25 v=1 | b@2026-03-04T13:00:01 value=2 | c@2026-03-04T12:00:00 v=3 | d@2026-03-04T13:00:03 v=4",
            file.Readings);
        Assert.Contains("skipped a record. Record 5: It is not telemetry", file.Log);
        Assert.Contains("(3 times, also on record 6, 7)", file.Log);
        Assert.Equal(file.Readings, ReadFile.Piped(bytes).Readings);
    }

    [Fact]
    public void IoT_Hub_s_routes_read_the_same_in_avro_and_in_json()
    {
        const string Body = """{"heat":21.5}""", Time = "2026-03-04T13:00:00.7220000Z";
        var system = Map(("connectionDeviceId", "a"), ("dt-subject", "zone"));
        var twin = Map(("opType", "updateTwin"), ("iothub-message-schema", "x"));
        static string Line(string body, string own = "") =>
            $$"""{"EnqueuedTimeUtc":"{{Time}}","Properties":{{{own}}},"""
            + $$""" "SystemProperties":{"connectionDeviceId":"a","dt-subject":"zone"},"Body":{{body}}}""";
        var bytes = Encoding.UTF8.GetBytes(Body);

        Assert.All(
            [
                ReadFile.Of(AsAvro(RouteSchema, [[Time, Map(), system, bytes], [Time, twin, system, bytes]])),
                ReadFile.Of(Line(Body) + Line(Body, """ "opType":"updateTwin","iothub-message-schema":"x" """)),
                ReadFile.Of(Line($"\"{Convert.ToBase64String(bytes)}\"")),
            ],
            file => Assert.Equal("a@2026-03-04T13:00:00.722 zone.heat=21.5", file.Readings));
    }

    [Fact]
    public void Options_and_the_guard_reach_into_bodies_and_properties()
    {
        var bytes = AsAvro(CaptureSchema, Enumerable.Range(0, 40).Select(i =>
            Captured(i / 2, $$"""{"zq":"x{{i % 2}}","v":{{i}},"w":1,"truth":0}""", own: Map(("site", "north")))));

        Assert.Equal("x0: v ×20; x1: v ×20", ReadFile.Of(bytes, new() { Label = "truth", Ignore = ["w"] }).Streams);
        Assert.StartsWith("north/x0: v w truth ×20", ReadFile.Of(bytes, new() { StreamColumns = ["Properties.site", "zq"] }).Streams);
    }

    [Fact]
    public void Any_other_record_is_read_as_its_json_would_be()
    {
        const string Schema = """
            {"type":"record","name":"R","fields":[
              {"name":"device","type":"string"},{"name":"time","type":{"type":"long","logicalType":"timestamp-micros"}},
              {"name":"amps","type":["null","float"]},{"name":"accel","type":{"type":"array","items":"double"}},
              {"name":"on","type":"boolean"},
              {"name":"kWh","type":{"type":"bytes","logicalType":"decimal","precision":6,"scale":2}}]}
            """;
        var time = new DateTime(2026, 3, 4, 13, 0, 0, DateTimeKind.Utc);

        Assert.Equal(
            "a@2026-03-04T13:00:00 accel.0=0.5 amps=4.1 kWh=-12.25 on=1",
            ReadFile.Of(AsAvro(Schema, [["a", time, 4.1f, new[] { 0.5, double.NaN }, true, new Avro.AvroDecimal(-12.25m)]])).Readings);
    }

    [Theory]
    [InlineData("snappy")]
    [InlineData("zstandard")]
    public void Other_codecs_and_empty_blocks_are_read(string codec)
    {
        byte[] Pack(byte[] block) => codec == "snappy"
            ? [.. Snappier.Snappy.CompressToArray(block), .. System.IO.Hashing.Crc32.Hash(block).Reverse()]
            : new ZstdSharp.Compressor().Wrap(block).ToArray();

        Assert.Equal("value=1 | value=2", ReadFile.Of(Container("\"int\"", codec, (0, Pack([])), (2, Pack([2, 4])))).Readings);
    }

    [Fact]
    public void An_empty_capture_holds_nothing() =>
        Assert.True(Assert.Throws<BadFileException>(() => ReadFile.Of(AsAvro(CaptureSchema, []))).HoldsNothing);

    [Fact]
    public void Records_with_no_fields_are_no_damage() =>
        Assert.Contains("no fields", Error(Container("""{"type":"record","name":"R","fields":[]}""", "null", (1, []))));

    [Fact]
    public void A_file_cut_off_within_a_block_is_an_error()
    {
        var bytes = Container("\"int\"", "null", (1, [2]), (100, new byte[100]));
        Assert.All(Enumerable.Range(1, 119), cut => Assert.Contains("cut off", Error(bytes[..^cut])));
    }

    [Fact]
    public void Small_files_cannot_take_unbounded_memory_or_time()
    {
        const string Endless = """{"type":"record","name":"R","fields":[{"name":"next","type":"R"}]}""";
        byte[] billions = [0xFE, 0xFF, 0xFF, 0xFF, 0x7F];

        Assert.Contains("inflates to more than", Error(AsAvro(CaptureSchema, [Captured(0, new(' ', 9 << 20))], Codec.Type.Deflate)));
        Assert.Contains("inflates to more than", Error(Container("\"bytes\"", "null", (1, billions))));
        Assert.Contains("inflates to more than", Error(Container("""{"type":"array","items":"null"}""", "null", (1, billions))));
        Assert.Contains("nested deeper", Error(Container(Endless, "null", (1, [0]))));
        Assert.Contains("damaged", Error(Container("\"null\"", "null", (long.MaxValue, []))));
        Assert.Contains("packed with 'xz'", Error(Container("\"int\"", "xz", (1, [2]))));
    }

    private static string Error(byte[] bytes) => Assert.Throws<BadFileException>(() => ReadFile.Of(bytes)).Message;

    private static byte[] Container(string schema, string codec, params (long Count, byte[] Bytes)[] blocks)
    {
        var file = new MemoryStream();
        var avro = new BinaryEncoder(file);
        avro.WriteFixed([.. "Obj"u8, 1]);
        avro.WriteLong(2);
        Array.ForEach(["avro.schema", schema, "avro.codec", codec], avro.WriteString);
        avro.WriteLong(0);
        avro.WriteFixed(new byte[16]);
        foreach (var (count, bytes) in blocks)
        {
            avro.WriteLong(count);
            avro.WriteBytes(bytes);
            avro.WriteFixed(new byte[16]);
        }

        return file.ToArray();
    }
}
