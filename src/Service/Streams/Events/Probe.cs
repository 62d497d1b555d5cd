namespace IdkS.Service.Streams.Events;

/// <summary>An event that 'idks check' sent to see it arrive. It has no readings, and belongs to no stream.</summary>
/// <param name="Key">Its event's row key.</param>
/// <param name="Id">Names the check that sent it.</param>
internal sealed record Probe(string Key, string Id, string Partition, DateTime ReceivedAt)
{
    /// <summary>The event property that marks a probe. Its value is the id.</summary>
    public const string Property = "idks-probe";

    private const int LongestId = 64;

    /// <returns>Null for any other event.</returns>
    public static Probe? Of(DeliveredEvent delivered) =>
        delivered.Event.Properties.GetValueOrDefault(Property) is { Length: <= LongestId } id && delivered.Event.Body.IsEmpty
            ? new(RowKeys.ForEvent(delivered.Position), id, delivered.Position.Partition, delivered.Position.EnqueuedAt)
            : null;
}
