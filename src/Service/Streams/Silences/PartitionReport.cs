namespace IdkS.Service.Streams.Silences;

/// <summary>What the latest check of the hub found, as it is stored.</summary>
internal sealed record PartitionReport(DateTime CheckedAt, IReadOnlyList<PartitionReport.Entry> Partitions)
{
    /// <summary>After two checks in a row have failed, devices may not have reached the hub either.</summary>
    private static readonly TimeSpan LongestBetweenChecks = TimeSpan.FromMinutes(5);

    /// <summary>The times in which no check reached the hub.</summary>
    public Outages Outages { get; set; } = Outages.Before(CheckedAt);

    /// <summary>The outages at a later time, if no check has reached the hub since this one.</summary>
    public Outages OutagesAt(DateTime now) => now - CheckedAt > LongestBetweenChecks ? Outages.With(CheckedAt, now) : Outages;

    /// <param name="partition">Null for the slowest of all.</param>
    /// <returns>Null if nothing is known to have been stored.</returns>
    public IngestProgress? ProgressOf(string? partition)
    {
        var entries = Partitions.Where(entry => entry.Id == (partition ?? entry.Id));
        var until = entries.Min(entry => (DateTime?)(entry.Awaited is null ? CheckedAt : entry.Reached?.EnqueuedAt ?? default));
        return until > DateTime.MinValue ? new(until.Value, Outages) : null;
    }

    /// <param name="Last">The hub's last event. Null if it holds none.</param>
    /// <param name="Reached">The last event stored; before the first batch, the hub's last event at the first check.</param>
    /// <param name="Awaited">An event that a check saw, and that has not been reached since. Older ones may be waiting too.</param>
    internal sealed record Entry(string Id, bool IsStalled, Mark? Last, Mark? Reached, Mark? Awaited)
    {
        /// <summary>A hub that is new, or was recreated, counts from 0.</summary>
        public long CountWaiting() => Awaited is null || Last is null ? 0
            : Last.Sequence - (Reached?.Sequence < Last.Sequence ? Reached.Sequence : -1);
    }

    internal sealed record Mark(long Sequence, DateTime EnqueuedAt)
    {
        /// <summary>A lower number with a later time is from a recreated hub.</summary>
        public bool IsPast(Mark? other) =>
            other is null || Sequence > other.Sequence || (Sequence < other.Sequence && EnqueuedAt > other.EnqueuedAt);
    }
}
