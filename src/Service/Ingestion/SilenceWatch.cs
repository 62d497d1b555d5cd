using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Ingestion;

/// <summary>Finds the streams that are overdue. Each silence is a commit, so it is raised once, and never over a newer reading.</summary>
/// <remarks>No redelivery will load a silent stream, so the next check does, in case this one dies before it has published.</remarks>
internal sealed class SilenceWatch(
    StreamDirectory directory,
    StreamCommitter committer,
    RuleStore rules,
    StreamOptions options,
    TimeProvider clock,
    ServiceSignals signals)
{
    /// <summary>No page is started after this long, so that a run ends before the timer's next.</summary>
    public static readonly TimeSpan Allowance = TimeSpan.FromSeconds(80);

    /// <param name="progressOf">How far a stream's partition had been heard before this call; null if that is unknown.</param>
    /// <param name="cursor">Where the last check ran out of time, or null.</param>
    /// <returns>Where the next check must go on, or null if this one has reached the last stream.</returns>
    public async Task<string?> CheckAsync(Func<Pulse, IngestProgress?> progressOf, string? cursor, CancellationToken cancellation)
    {
        var started = clock.GetTimestamp();
        var book = await rules.RecentAsync(cancellation);
        Silence? SilenceOf(Pulse? pulse) => pulse is not null && progressOf(pulse) is { } progress
            ? Silence.Of(pulse, progress, book.For(pulse.Stream, options.For(pulse.Stream)))
            : null;

        do
        {
            (var pulses, cursor) = await directory.ListPulsesAsync(cursor, cancellation);
            await Parallel.ForEachAsync(
                pulses.Where(pulse => pulse.MayOwe || SilenceOf(pulse) is not null),
                StorageCalls.Concurrently(cancellation),
                async (pulse, _) => await ReportAsync(pulse, SilenceOf, cancellation));
        }
        while (cursor is not null && clock.GetElapsedTime(started) < Allowance);

        return cursor;
    }

    private async Task ReportAsync(Pulse pulse, Func<Pulse?, Silence?> silenceOf, CancellationToken cancellation)
    {
        Silence? silence = null;
        await committer.CommitAsync(pulse.Stream, Report, cancellation);
        signals.Committed(new() { Anomalies = silence is { IsNews: true } ? 1 : 0 });

        bool Report(StreamState state)
        {
            silence = silenceOf(Pulse.Of(state.Stream, state.Ledger));
            silence?.Report(state);
            return silence is not null || pulse.MayOwe;
        }
    }
}
