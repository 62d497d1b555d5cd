using IdkS.Service.Groups;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Silences;

namespace IdkS.Service.Ingestion;

/// <summary>How far the hub has been heard, and when it could not be.</summary>
internal sealed class HubProgress(PartitionWatch partitions, ProgressStore progress, TimeProvider clock)
{
    private static readonly TimeSpan LongestUse = TimeSpan.FromMinutes(1);

    private volatile Copy? _copy;

    /// <summary>A busy partition is heard as far as it is stored, and an idle one as far as the latest check.</summary>
    public async Task<Fleet.Heard> ListenAsync(CancellationToken cancellation)
    {
        var (report, reached) = (await partitions.FindReportAsync(cancellation), await progress.FindAllAsync(cancellation));
        DateTime Until(string partition) => new[] { reached(partition)?.Latest, report?.ProgressOf(partition)?.Until }.Max() ?? default;

        // A partition that has lagged from the start may hold devices that nobody knows of yet.
        DateTime? all = report?.Partitions.Min(entry => (DateTime?)Until(entry.Id));
        return places => all ?? places.Select(place => place.Partition).Distinct().Min(partition => (DateTime?)Until(partition)) ?? default;
    }

    /// <summary>For a batch. Devices are back before the next check, so a check that is overdue counts as an outage too.</summary>
    public async ValueTask<Func<string, Outages>> OutagesAsync(CancellationToken cancellation)
    {
        if (_copy is not { } copy || clock.GetElapsedTime(copy.AskedAt) >= LongestUse)
        {
            _copy = copy = new(clock.GetTimestamp(), await partitions.FindReportAsync(cancellation));
        }

        // The time before the first check was no outage of the hub's.
        Outages outages = [.. copy.Report?.OutagesAt(clock.GetUtcNow().UtcDateTime).Where(outage => outage.From > DateTime.MinValue) ?? []];
        return _ => outages;
    }

    private sealed record Copy(long AskedAt, PartitionReport? Report);
}
