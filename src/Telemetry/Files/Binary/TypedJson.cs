using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using IdkS.Telemetry.Files.Records;
using IdkS.Telemetry.Files.Tables;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Binary;

/// <summary>A field of a record, or an entry of a map.</summary>
internal readonly record struct Property(object? Name, object? Value);

/// <summary>Makes JSON records of a binary format's values, so that every record is read by the same rules.</summary>
internal static class TypedJson
{
    /// <summary>The text goes only to the parser, which needs nothing escaped for a page.</summary>
    private static readonly JsonWriterOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static JsonRecord Record(long number, double progress, object? value)
    {
        try
        {
            var text = new ArrayBufferWriter<byte>();
            using (var json = new Utf8JsonWriter(text, Plain))
            {
                Write(value, json);
            }

            var parser = new JsonParser(text.WrittenMemory, new(), ShapeCatalog.Markers);
            return new(number, progress, parser.ReadAll()!, parser.MayHaveShape);
        }
        catch (RefusalException refusal)
        {
            throw new BadFileException($"Record {number} is read as one event. {refusal.Message}", refusal);
        }
    }

    /// <param name="name">That of the field. An event's body may be any bytes; others are nearly always text.</param>
    private static void Write(object? value, Utf8JsonWriter json, string? name = null)
    {
        // Base64 makes a body a third longer, which the limit allows for.
        Inflation.Check((json.BytesCommitted + json.BytesPending) * 0.75, Limits.InflatedBytes, "A record");
        Budget.CheckNesting(json.CurrentDepth);
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case byte[] bytes when StoredEvent.IsBody(name):
                json.WriteBase64StringValue(bytes);
                break;
            case IEnumerable<Property> fields:
                json.WriteStartObject();
                foreach (var field in fields)
                {
                    var key = TypedCells.Write(field.Name);
                    json.WritePropertyName(key);
                    Write(field.Value, json, key);
                }

                json.WriteEndObject();
                break;
            case IEnumerable<object?> items:
                json.WriteStartArray();
                foreach (var item in items)
                {
                    Write(item, json);
                }

                json.WriteEndArray();
                break;

            // The parser takes NaN and True as firmware writes them.
            case bool or sbyte or byte or short or ushort or int or uint or long or ulong or Half or float or double or decimal:
                json.WriteRawValue(Convert.ToString(value, CultureInfo.InvariantCulture)!, skipInputValidation: true);
                break;
            default:
                json.WriteStringValue(TypedCells.Write(value));
                break;
        }
    }
}
