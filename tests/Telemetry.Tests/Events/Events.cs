using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace IdkS.Telemetry.Tests;

/// <summary>Makes events, and spells out their readings as <c>stream(device)@time a=1 b=2 | …</c> so that a test fits on a line.</summary>
internal static class Events
{
    public const string Skipped = "skipped";

    public static TelemetryEvent Of(string body) => new(Encoding.UTF8.GetBytes(body));

    public static string Decode(string body, TelemetrySettings? settings = null) => Decode(Of(body), settings);

    public static string Decode(byte[] body) => Decode(new TelemetryEvent(body));

    public static string Decode(TelemetryEvent telemetry, TelemetrySettings? settings = null) =>
        new EventDecoder(settings ?? new()).Decode(telemetry) switch
        {
            { Rejection: { } reason, Readings: [] } => $"rejected: {reason}",
            { Readings: [] } => Skipped,
            { Rejection: null, Readings: var readings } => string.Join(" | ", readings.Select(Spell)),
            _ => throw new InvalidOperationException("An event has both readings and a rejection."),
        };

    public static void AssertRejected(string cause, string decoded)
    {
        Assert.StartsWith("rejected: ", decoded);
        Assert.Contains(cause, decoded);
    }

    public static Dictionary<string, string> Properties(params string[] namesAndValues) =>
        namesAndValues.Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);

    public static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes) => Pack(bytes, packed => new GZipStream(packed, CompressionLevel.Optimal));

    public static byte[] Pack(byte[] bytes, Func<Stream, Stream> packer)
    {
        var packed = new MemoryStream();
        using (var stream = packer(packed))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    private static string Spell(Reading reading) =>
        reading.Stream
        + (reading.Device is null ? "" : $"({reading.Device})")
        + reading.Time?.ToString("'@'yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
        + string.Concat(reading.Names
            .Zip(reading.Values, (name, value) => FormattableString.Invariant($" {name}={value}"))
            .Order(StringComparer.Ordinal));
}
