namespace IdkS.Service.Streams.Events;

/// <summary>How far a stream, or the service, has got in one partition.</summary>
/// <param name="Sequence">The last sequence number seen.</param>
/// <param name="Latest">The latest enqueued time seen. It need not be the last: a broker's clock can step back.</param>
/// <param name="FormerHubEnded">If the hub has been recreated, the latest enqueued time seen before that.</param>
internal readonly record struct Watermark(long Sequence, DateTime Latest, DateTime? FormerHubEnded)
{
    public static Watermark At(EventPosition first) => new(first.Sequence, first.EnqueuedAt, null);

    /// <returns>Null if the event has been seen.</returns>
    public Watermark? Advance(EventPosition next)
    {
        if (next.EnqueuedAt <= FormerHubEnded)
        {
            return null;
        }

        if (next.Sequence > Sequence)
        {
            return this with { Sequence = next.Sequence, Latest = next.EnqueuedAt > Latest ? next.EnqueuedAt : Latest };
        }

        // A redelivery keeps its time, so a number that is old with a time that is new comes from a recreated hub.
        return next.EnqueuedAt > Latest ? new(next.Sequence, next.EnqueuedAt, FormerHubEnded: Latest) : null;
    }
}
