using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Silences;
using static IdkS.Service.Streams.Silences.PartitionReport;

namespace IdkS.Service.Ingestion;

/// <summary>Sees a partition that has stalled, even one whose batches never reach this program.</summary>
/// <remarks>
/// A busy partition is always a little behind, and a quiet one's progress is always old, so neither is a sign. A partition has stalled
/// when one particular event, seen in the hub, has waited too long.
/// </remarks>
internal sealed class PartitionWatch(
    StorageLayout storage, ProgressStore progress, ServiceSettings settings, TimeProvider clock, ServiceSignals signals)
{
    /// <returns>Null if there has been no check.</returns>
    public async Task<PartitionReport?> FindReportAsync(CancellationToken cancellation) =>
        StoredJson.ReadOrDefault<PartitionReport>((await storage.Blobs.ReadAsync(BlobNames.Partitions, cancellation))?.Content.ToString());

    /// <param name="hub">Each partition, with its last event if it holds any.</param>
    public async Task<PartitionReport> CheckAsync(IReadOnlyList<(string Id, Mark? Last)> hub, CancellationToken cancellation)
    {
        var before = await FindReportAsync(cancellation);
        var now = clock.GetUtcNow().UtcDateTime;
        var entries = new Entry[hub.Count];
        await Parallel.ForAsync(0, hub.Count, StorageCalls.Concurrently(cancellation), async (i, token) =>
        {
            var (id, last) = hub[i];
            var earlier = before?.Partitions.FirstOrDefault(entry => entry.Id == id);
            entries[i] = Judge(id, last, await progress.FindAsync(id, token), earlier, now);
        });

        var report = new PartitionReport(now, entries);
        if (before is not null)
        {
            report.Outages = before.OutagesAt(now);
        }

        await storage.Blobs.WriteAsync(BlobNames.Partitions, StoredJson.WriteBytes(report), new(), cancellation);
        signals.PartitionsChecked(report);
        return report;
    }

    private Entry Judge(string id, Mark? last, Watermark? stored, Entry? before, DateTime now)
    {
        // An earlier release recorded no progress, so what the hub held before the first check is taken as done.
        var reached = stored is { } mark ? new(mark.Sequence, mark.Latest) : before is null ? last : before.Reached;
        var awaited = last?.IsPast(reached) != true ? null : before?.Awaited?.IsPast(reached) == true ? before.Awaited : last;
        return new(id, now - awaited?.EnqueuedAt > TimeSpan.FromMinutes(settings.StalledAfterMinutes), last, reached, awaited);
    }
}
