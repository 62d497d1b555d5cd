using System.Collections;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace IdkS.Functions.Ingestion;

/// <summary>AMQP's typed values, as the bytes and the text that the decoder takes.</summary>
internal static class AmqpValues
{
    private static readonly JsonSerializerOptions Json = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static ReadOnlyMemory<byte> AsBody(object? value) => BytesIn(value) ?? Encoding.UTF8.GetBytes(AsText(value));

    public static string AsText(object? value) => Plain(value) switch
    {
        string text => text,
        var other => JsonSerializer.Serialize(other, Json),
    };

    private static byte[]? BytesIn(object? value) => value is ArraySegment<byte> segment ? [.. segment] : value as byte[];

    private static object? Plain(object? value) => value switch
    {
        null or string or bool or byte or sbyte or short or ushort or int or uint or long or ulong or float or double or decimal => value,

        // Every Kafka header is bytes, though nearly always text.
        _ when BytesIn(value) is { } bytes => Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Convert.ToBase64String(bytes),
        DateTime or DateTimeOffset => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        IDictionary<string, object> map => map.ToDictionary(field => field.Key, field => Plain(field.Value)),
        IEnumerable list => list.Cast<object>().Select(Plain).ToList(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
