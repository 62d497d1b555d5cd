using System.Text.Json;

namespace IdkS.Tests.Support.Hosting;

/// <summary>What the host's Event Hubs extension sends beside a batch's events, in the shapes that its source gives them.</summary>
internal static class TriggerMetadata
{
    public static Dictionary<string, object> Of(IReadOnlyList<HubEvent> events, string partition) => new()
    {
        ["PartitionContext"] = Json(new
        {
            FullyQualifiedNamespace = "plant.servicebus.windows.net",
            EventHubName = "telemetry",
            ConsumerGroup = "idks",
            PartitionId = partition,
        }),
        ["SequenceNumberArray"] = new { collectionSint64 = new { sint64 = events.Select(each => each.Sequence) } },
        ["PartitionKeyArray"] = new { collectionString = new { @string = events.Select(each => each.PartitionKey ?? "") } },
        ["EnqueuedTimeUtcArray"] = Json(events.Select(each => DateTime.SpecifyKind(each.EnqueuedAt, DateTimeKind.Unspecified))),
    };

    private static object Json(object value) => new { json = JsonSerializer.Serialize(value) };
}
