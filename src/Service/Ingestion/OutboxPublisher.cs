using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;
using IdkS.Settings;

namespace IdkS.Service.Ingestion;

/// <summary>Empties a committed outbox into Table storage, the fleet's inbox and the log.</summary>
internal sealed class OutboxPublisher(
    AnomalyStore anomalies,
    EpisodeStore episodes,
    Inbox inbox,
    RejectStore rejects,
    RetentionSweep retention,
    ServiceSignals signals)
{
    public async Task PublishAsync(StreamState state, CancellationToken cancellation)
    {
        // Announced first, so that the last row, once stored, vouches for the log events too.
        var outbox = state.Ledger.Outbox;
        outbox.Findings.ForEach(signals.Announce);
        await rejects.AddAsync(outbox.Rejects, cancellation);
        await episodes.SaveAsync(outbox.Episodes, cancellation);
        await inbox.AddAsync(outbox, cancellation);
        await anomalies.AddAsync(AnomaliesIn(outbox), cancellation);
        state.Ledger.Outbox = Outbox.Empty();
    }

    /// <summary>
    /// Publishes a loaded outbox, unless that was done: it stays in storage until the next commit, and a cold start must
    /// not raise its alerts again, nor bring back rows that retention has deleted.
    /// </summary>
    public async Task RecoverAsync(StreamState state, CancellationToken cancellation)
    {
        var owed = AnomaliesIn(state.Ledger.Outbox);
        if (state.Footing.OutboxSavedAt < retention.Cutoff || (owed.Count > 0 && await anomalies.WereAddedAsync(owed, cancellation)))
        {
            state.Ledger.Outbox = Outbox.Empty();
        }

        await PublishAsync(state, cancellation);
        if (state.Ledger.FormerEpisode is { } former)
        {
            await AdoptAsync(state, former, cancellation);
        }
    }

    private static List<AnomalyRecord> AnomaliesIn(Outbox outbox) => outbox.Findings.ConvertAll(finding => finding.Anomaly);

    /// <summary>Stores an earlier release's last episode, and lets it go on if it was still open.</summary>
    private async Task AdoptAsync(StreamState state, FormerEpisode former, CancellationToken cancellation)
    {
        var ledger = state.Ledger;
        if (await anomalies.ListAsync(state.Stream, former.Id, lastAt: null, cancellation).ToListAsync(cancellation) is [var last, ..] all)
        {
            var (episode, quiet) = (EpisodeRecord.Of(all), state.Detector.Readings - last.Reading);
            await episodes.SaveAsync([episode], cancellation);
            if (quiet < Tuning.EpisodeGap)
            {
                ledger.Adopt(episode, former.FirstReading, quiet);
            }
        }

        ledger.FormerEpisode = null;
    }
}
