using System.Buffers;
using System.Text.Json;
using IdkS.Telemetry.Shapes;

namespace IdkS.Telemetry;

/// <summary>Writes a reading as one line of JSON that the decoder, at its default settings, reads back exactly.</summary>
internal static class EventBody
{
    private static readonly EventDecoder Decoder = new(new());

    /// <summary>The plain form, unless the decoder would take one of the features for something else.</summary>
    public static byte[] From(Reading reading)
    {
        var plain = Write(reading, declareFeatures: false);
        var isExact = Decoder.Decode(new(plain)).Readings is [var read]
            && (read.Stream, read.Time) == (reading.Stream, reading.Time)
            && read.Names.SequenceEqual(reading.Names);
        return isExact ? plain : Write(reading, declareFeatures: true);
    }

    private static byte[] Write(Reading reading, bool declareFeatures)
    {
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body))
        {
            json.WriteStartObject();
            json.WriteString("deviceId", reading.Stream);
            if (reading.Time is { } time)
            {
                json.WriteString("timestamp", time.UtcDateTime);
            }

            if (declareFeatures)
            {
                json.WriteStartObject(DeclaredFeatures.Property);
            }

            for (var i = 0; i < reading.Names.Length; i++)
            {
                json.WriteNumber(reading.Names[i], reading.Values[i]);
            }

            while (json.CurrentDepth > 0)
            {
                json.WriteEndObject();
            }
        }

        return body.WrittenSpan.ToArray();
    }
}
