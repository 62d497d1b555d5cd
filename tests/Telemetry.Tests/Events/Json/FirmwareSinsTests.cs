using System.IO.Compression;
using System.Text;
using System.Text.Json;
using static IdkS.Telemetry.Tests.Events;

namespace IdkS.Telemetry.Tests.Json;

public class FirmwareSinsTests
{
    private const string Body = """{"deviceId":"kühl","°C":4.5}""";
    private static readonly byte[] Utf8 = Encoding.UTF8.GetBytes(Body);

    private static readonly Dictionary<string, byte[]> Packings = new()
    {
        ["byte-order mark"] = [0xEF, 0xBB, 0xBF, .. Utf8],
        ["UTF-16"] = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Body)],
        ["UTF-16, unmarked and terminated"] = [.. Encoding.Unicode.GetBytes(Body), 0],
        ["UTF-16, big-endian"] = Encoding.BigEndianUnicode.GetBytes(Body),
        ["UTF-32"] = [0xFF, 0xFE, 0, 0, .. Encoding.UTF32.GetBytes(Body)],
        ["Latin-1"] = Encoding.Latin1.GetBytes(Body),
        ["C buffer"] = [.. Utf8, .. new byte[100]],
        ["flash page"] = [.. Utf8, 0xFF, 0xFF, 0xFF],
        ["serial frame"] = [0x02, .. Utf8, 0x03, 0x0D],
        ["gzip"] = Gzip(Utf8),
        ["gzip, padded"] = [.. Gzip(Utf8), 0, 0, 0],
        ["gzip of UTF-16"] = Gzip([0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Body)]),
        ["zlib"] = Pack(Utf8, packed => new ZLibStream(packed, CompressionLevel.Fastest)),
        ["Base64"] = Encoding.UTF8.GetBytes(Base64(Body)),
        ["Base64 of gzip, quoted"] = JsonSerializer.SerializeToUtf8Bytes(Gzip(Utf8)),
        ["encoded twice"] = JsonSerializer.SerializeToUtf8Bytes(Body),
        ["encoded three times"] = JsonSerializer.SerializeToUtf8Bytes(JsonSerializer.Serialize(Body)),
        ["encoded twice in an array"] = JsonSerializer.SerializeToUtf8Bytes(new[] { Body }),
        ["Python's repr"] = "{'deviceId': 'kühl', '°C': 4.5, 'x': None}"u8.ToArray(),
        ["JavaScript"] = "// note\n{deviceId: \"k\\u00fchl\", /* c */ °C: 4.5,};"u8.ToArray(),
        ["fixed-width fields"] = """{"deviceId":"kühl  \u0000"," °C ":"  4.5\r\n"}"""u8.ToArray(),
    };

    public static TheoryData<string> PackingNames => [.. Packings.Keys];

    [Theory]
    [MemberData(nameof(PackingNames))]
    public void Encodings_and_padding_change_nothing(string packing) => Assert.Equal("kühl °C=4.5", Decode(Packings[packing]));

    [Theory]
    [InlineData("+7", "7")]
    [InlineData("007", "7")]
    [InlineData("-.5", "-0.5")]
    [InlineData("5.", "5")]
    [InlineData("1.5E+02", "150")]
    [InlineData("0x1F", "31")]
    [InlineData("True", "1")]
    [InlineData("\"FALSE\"", "0")]
    [InlineData("\"-21,5\"", "-21.5")]
    [InlineData("\"0,125\"", "0.125")]
    [InlineData("1e200", "1E+200")]
    public void Non_standard_numbers_are_read(string written, string value) =>
        Assert.Equal($"default v={value}", Decode($"{{\"v\":{written}}}"));

    [Theory]
    [InlineData("NaN")]
    [InlineData("-nan")]
    [InlineData("-nan(ind)")]
    [InlineData("inf")]
    [InlineData("-Infinity")]
    [InlineData("1.#INF00")]
    [InlineData("ovf")]
    [InlineData("undefined")]
    [InlineData("1e999")]
    [InlineData("")]
    [InlineData("\"NaN\"")]
    [InlineData("\"Infinity\"")]
    [InlineData("\"1,234\"")]
    [InlineData("\"[12] failed\"")]
    [InlineData("\"C:\\dir\\ud800\"")]
    public void A_failed_sensor_does_not_cost_the_others(string written) =>
        Assert.Equal("default a=1 z=2", Decode($"{{\"a\":1,\"v\":{written},\"z\":2}}"));

    [Fact]
    public void A_double_encoded_property_reads_as_nested() =>
        Assert.Equal("a data.v=1", Decode("""{"deviceId":"a","data":"{\"v\":1}"}"""));

    [Fact]
    public void Damaged_gzip_is_rejected_rather_than_read_in_part()
    {
        var packed = Gzip(string.Join('\n', Enumerable.Range(0, 500)));
        AssertRejected("damaged or cut off", Decode(packed[..(packed.Length / 2)]));
        packed[^6] ^= 1;
        AssertRejected("damaged or cut off", Decode(packed));
    }
}
