using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Storage.Legacy;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Ingestion;

/// <summary>Empties a committed outbox into Table storage, the fleet's inbox and the log.</summary>
internal sealed class OutboxPublisher(
    AnomalyStore anomalies,
    EpisodeStore episodes,
    Inbox inbox,
    RejectStore rejects,
    RetentionSweep retention,
    EpisodeAdoption adoption,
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
        if (state.Stored.OutboxSavedAt < retention.Cutoff || (owed.Count > 0 && await anomalies.WereAddedAsync(owed, cancellation)))
        {
            state.Ledger.Outbox = Outbox.Empty();
        }

        await PublishAsync(state, cancellation);
        await adoption.RunAsync(state, cancellation);
    }

    private static List<AnomalyRecord> AnomaliesIn(Outbox outbox) => outbox.Findings.ConvertAll(finding => finding.Anomaly);
}
