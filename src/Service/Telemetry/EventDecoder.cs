using System.Text.Json;

namespace IdkS.Service.Telemetry;

/// <summary>Turns events into readings. Thread-safe.</summary>
internal sealed class EventDecoder(TelemetrySettings settings)
{
    public const string DefaultStream = "default";

    public Decoded Decode(TelemetryEvent telemetry)
    {
        try
        {
            using var document = JsonDocument.Parse(telemetry.Body);
            var root = document.RootElement;
            JsonElement[] records = root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : [root];
            Reading[] readings = [.. records.Where(r => r.ValueKind == JsonValueKind.Object).Select(r => Read(r, telemetry)).Where(r => r.Names.Length > 0)];
            return new(readings, readings.Length == 0 ? "The event holds no numbers." : null);
        }
        catch (JsonException error)
        {
            return new([], $"The body is not JSON: {error.Message}");
        }
    }

    private Reading Read(JsonElement record, TelemetryEvent telemetry)
    {
        var stream = record.TryGetProperty(settings.StreamPath ?? "deviceId", out var id) ? id.ToString() : telemetry.PartitionKey;
        DateTimeOffset? time = record.TryGetProperty("timestamp", out var stamp) && stamp.ValueKind == JsonValueKind.String && stamp.TryGetDateTimeOffset(out var parsed) ? parsed : null;
        var numbers = record.EnumerateObject().Where(p => p.Value.ValueKind == JsonValueKind.Number && p.Name != "deviceId").ToArray();
        return new(string.IsNullOrEmpty(stream) ? DefaultStream : stream, time, [.. numbers.Select(p => p.Name)], [.. numbers.Select(p => p.Value.GetDouble())]);
    }
}
