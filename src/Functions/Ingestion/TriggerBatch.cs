using System.Globalization;
using System.Text.Json;
using Azure.Messaging.EventHubs;
using IdkS.Service.Streams.Events;
using IdkS.Telemetry;

namespace IdkS.Functions.Ingestion;

/// <summary>Joins a batch's events with their positions in the trigger's metadata, which comes as one array for each field.</summary>
internal static class TriggerBatch
{
    public static DeliveredEvent[] Read(EventData[] events, IReadOnlyDictionary<string, object?> metadata)
    {
        var partition = Parse<PartitionContext>(metadata["PartitionContext"]);
        var hub = $"{partition.FullyQualifiedNamespace}/{partition.EventHubName}";
        var sequences = (IReadOnlyList<long>)metadata["SequenceNumberArray"]!;
        var enqueuedTimes = Parse<string[]>(metadata["EnqueuedTimeUtcArray"]);
        if (sequences.Count != events.Length || enqueuedTimes.Length != events.Length)
        {
            throw new InvalidOperationException(
                $"The host sent {events.Length} events with {sequences.Count} sequence numbers and {enqueuedTimes.Length} enqueued times.");
        }

        var keys = metadata.GetValueOrDefault("PartitionKeyArray") as IReadOnlyList<string> ?? [];

        return
        [
            .. events.Select((each, index) => new DeliveredEvent(
                new EventPosition(hub, partition.PartitionId, sequences[index], ParseUtc(enqueuedTimes[index])),
                ContentOf(each, keys.ElementAtOrDefault(index) is { Length: > 0 } key ? key : null))),
        ];
    }

    private static TelemetryEvent ContentOf(EventData message, string? key) => new(message.EventBody.ToMemory())
    {
        PartitionKey = key,
        Properties = AsText(message.Properties),

        // The host's own list of system properties has the key under this name, so a setting may use it.
        SystemProperties = AsText(message.SystemProperties.Append(new(nameof(message.PartitionKey), key!))),
    };

    private static T Parse<T>(object? json) => JsonSerializer.Deserialize<T>((string)json!)!;

    // The host writes these times with no zone, and the default parse would take them for local ones.
    private static DateTime ParseUtc(string time) =>
        DateTime.Parse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);

    private static Dictionary<string, string> AsText(IEnumerable<KeyValuePair<string, object>> properties)
    {
        var texts = new Dictionary<string, string>();
        foreach (var (name, value) in properties.Where(property => property.Value is not null))
        {
            texts[name] = AmqpValues.AsText(value);
        }

        return texts;
    }

    private sealed record PartitionContext(string FullyQualifiedNamespace, string EventHubName, string PartitionId);
}
