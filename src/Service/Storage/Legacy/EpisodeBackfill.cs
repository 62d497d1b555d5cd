using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Legacy;

/// <summary>Makes episodes of the anomalies that an earlier release stored, newest first. It can stop and go on at any page.</summary>
/// <remarks>
/// Requests help with the first pass only. That release may write more while it is being replaced, so a timer follows each pass with
/// another over the last day.
/// </remarks>
internal sealed class EpisodeBackfill(StorageLayout storage, AnomalyStore anomalies, EpisodeStore episodes, TimeProvider clock)
{
    private const string Key = "episodes";

    private static readonly string OfEarlierReleases = $"{StoredJson.VersionColumn} lt {AnomalyStore.Version}";

    private static readonly TimeSpan RequestAllowance = TimeSpan.FromSeconds(5), LongestRequest = TimeSpan.FromSeconds(20);

    private volatile bool _hasPassed;

    /// <summary>For a request. Once any instance has ended a pass, this costs each instance one read.</summary>
    public async Task EnsureAsync(CancellationToken cancellation)
    {
        _hasPassed = _hasPassed || (await ReadProgressAsync(cancellation)).Since is not null;
        if (_hasPassed)
        {
            return;
        }

        using var timeout = new CancellationTokenSource(LongestRequest, clock);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        try
        {
            _hasPassed = await RunAsync(RequestAllowance, deadline.Token);
        }
        catch (OperationCanceledException) when (timeout.IsCancellationRequested)
        {
            // A page of very long episodes is left to the timer.
        }
    }

    /// <param name="allowance">No page is started after this long.</param>
    /// <returns>Whether the pass has ended.</returns>
    public async Task<bool> RunAsync(TimeSpan allowance, CancellationToken cancellation)
    {
        var (started, now) = (clock.GetTimestamp(), clock.GetUtcNow().UtcDateTime);
        var progress = await ReadProgressAsync(cancellation);
        do
        {
            var range = new RowRange(RowTable.PageSize, progress.After) { Since = progress.Since, Where = OfEarlierReleases };
            var (page, next) = await storage.Recent.QueryAsync(RowKeys.AllStreams, range, cancellation);
            await Parallel.ForEachAsync(
                page.Select(StoredJson.Read<AnomalyRecord>)
                    .GroupBy(anomaly => (anomaly.Stream, anomaly.Episode), (_, part) => part.ToList()),
                StorageCalls.Concurrently(cancellation),
                SaveAsync);

            var passStartedAt = progress.PassStartedAt ?? now;
            progress = next is null ? new(passStartedAt.AddDays(-1), null, null) : new(progress.Since, next, passStartedAt);
            await storage.Progress.PutRecordAsync(Key, Key, progress, cancellation);
        }
        while (progress.After is not null && clock.GetElapsedTime(started) < allowance);

        return progress.After is null;
    }

    private async Task<BackfillProgress> ReadProgressAsync(CancellationToken cancellation) =>
        await storage.Progress.FindRecordAsync<BackfillProgress>(Key, Key, cancellation) ?? new(null, null, null);

    /// <param name="part">What one page holds of one episode, newest first.</param>
    private async ValueTask SaveAsync(List<AnomalyRecord> part, CancellationToken cancellation)
    {
        var (stream, id, lastAt) = (part[0].Stream, part[0].Episode, part[0].ReceivedAt);

        // The page that has its newest anomaly reads it whole. Later pages must not, or a long episode would cost its length squared.
        var stored = part[^1].Id == id ? null : await episodes.FindAsync(stream, id, cancellation);
        var isWhole = part[^1].Id == id || stored?.LastAt > lastAt;
        var all = isWhole ? [] : await anomalies.ListAsync(stream, id, lastAt, cancellation).ToListAsync(cancellation);
        await episodes.SaveAsync([EpisodeRecord.Of(all.Count > part.Count ? all : part)], cancellation);
    }
}
