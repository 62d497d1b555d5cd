using System.Buffers;
using System.Text.Json;

namespace IdkS.Service.Telemetry;

/// <summary>Writes a reading as one line of JSON that the decoder, at its default settings, reads back exactly.</summary>
internal static class EventBody
{
    public static byte[] From(Reading reading)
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

            for (var i = 0; i < reading.Names.Length; i++)
            {
                json.WriteNumber(reading.Names[i], reading.Values[i]);
            }

            json.WriteEndObject();
        }

        return body.WrittenSpan.ToArray();
    }
}
