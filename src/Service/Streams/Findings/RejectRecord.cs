using IdkS.Service.Streams.Events;

namespace IdkS.Service.Streams.Findings;

/// <summary>An event that was set aside, whole.</summary>
internal sealed record RejectRecord(
    string Id,
    string Reason,
    DateTime ReceivedAt,
    string Partition,
    long Sequence,
    ReadOnlyMemory<byte> Body,
    string? PartitionKey,
    IReadOnlyDictionary<string, string> Properties,
    IReadOnlyDictionary<string, string> SystemProperties)
{
    public static RejectRecord Of(DeliveredEvent delivered, string reason)
    {
        var (position, content) = delivered;
        return new(
            RowKeys.ForEvent(position),
            reason,
            position.EnqueuedAt,
            position.Partition,
            position.Sequence,
            content.Body,
            content.PartitionKey,
            content.Properties,
            content.SystemProperties);
    }
}
