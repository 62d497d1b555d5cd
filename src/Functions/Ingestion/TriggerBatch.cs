using System.Collections.ObjectModel;
using System.Globalization;
using System.Text.Json;
using IdkS.Service.Streams;
using IdkS.Telemetry;

namespace IdkS.Functions.Ingestion;

/// <summary>Joins a batch's bodies with the trigger's metadata, which comes as one array for each field.</summary>
internal static class TriggerBatch
{
    public static DeliveredEvent[] Read(byte[][] bodies, IReadOnlyDictionary<string, object?> metadata)
    {
        var partition = Parse<PartitionContext>(metadata["PartitionContext"]);
        var hub = $"{partition.FullyQualifiedNamespace}/{partition.EventHubName}";
        var sequences = (IReadOnlyList<long>)metadata["SequenceNumberArray"]!;
        var enqueuedTimes = Parse<string[]>(metadata["EnqueuedTimeUtcArray"]);
        if (sequences.Count != bodies.Length || enqueuedTimes.Length != bodies.Length)
        {
            throw new InvalidOperationException(
                $"The host sent {bodies.Length} events with {sequences.Count} sequence numbers and {enqueuedTimes.Length} enqueued times.");
        }

        var keys = metadata.GetValueOrDefault("PartitionKeyArray") as IReadOnlyList<string> ?? [];
        var properties = ReadProperties(metadata.GetValueOrDefault("PropertiesArray"));
        var systemProperties = ReadProperties(metadata.GetValueOrDefault("SystemPropertiesArray"));

        return
        [
            .. bodies.Select((body, index) => new DeliveredEvent(
                new EventPosition(hub, partition.PartitionId, sequences[index], ParseUtc(enqueuedTimes[index])),
                new TelemetryEvent(body)
                {
                    PartitionKey = keys.ElementAtOrDefault(index) is { Length: > 0 } key ? key : null,
                    Properties = AsText(properties.ElementAtOrDefault(index)),
                    SystemProperties = AsText(systemProperties.ElementAtOrDefault(index)),
                })),
        ];
    }

    private static T Parse<T>(object? json) => JsonSerializer.Deserialize<T>((string)json!)!;

    // The host writes these times with no zone, and the default parse would take them for local ones.
    private static DateTime ParseUtc(string time) =>
        DateTime.Parse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);

    private static Dictionary<string, JsonElement>?[] ReadProperties(object? json)
    {
        try
        {
            return json is null ? [] : Parse<Dictionary<string, JsonElement>?[]>(json);
        }
        catch (JsonException)
        {
            // The host sends a type's name in place of properties that it cannot serialise. That must not block the partition.
            return [];
        }
    }

    private static IReadOnlyDictionary<string, string> AsText(Dictionary<string, JsonElement>? properties) =>
        properties is not { Count: > 0 }
            ? ReadOnlyDictionary<string, string>.Empty
            : properties
                .Where(property => property.Value.ValueKind != JsonValueKind.Null)
                .ToDictionary(property => property.Key, property => AsText(property.Value));

    private static string AsText(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    private sealed record PartitionContext(string FullyQualifiedNamespace, string EventHubName, string PartitionId);
}
