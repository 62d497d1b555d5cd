using IdkS.Service.Fleets;
using IdkS.Service.Incidents;
using IdkS.Service.Ingestion;
using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Watching;

/// <summary>Empties the fleet's committed outbox. Each step can be done again.</summary>
internal sealed class FleetPublisher(
    AnomalyStore anomalies,
    EpisodeStore episodes,
    IncidentStore incidents,
    PendingAnswerStore pendingAnswers,
    NoticeStore notices,
    Inbox inbox,
    FleetStore store,
    StreamCommitter committer,
    ServiceSettings settings,
    TimeProvider clock,
    ServiceSignals signals)
{
    public async Task PublishAsync(FleetLedger ledger, CancellationToken cancellation)
    {
        var outbox = ledger.Outbox;
        await PublishVerdictsAsync(outbox.Verdicts, cancellation);

        // Episodes first, so that an answer to an incident finds all that it counts.
        await episodes.AssignAsync(outbox.Joinings, cancellation);
        var grown = outbox.Joinings.Select(joining => joining.Incident).ToHashSet();
        await Parallel.ForEachAsync(outbox.Incidents, StorageCalls.Concurrently(cancellation), async (found, token) =>
        {
            var (id, stored) = (found.Id, await incidents.SaveAsync(found, ledger.Generation, token));
            if (grown.Contains(id) && stored is not { Status: EpisodeStatus.Open, Note: null })
            {
                await pendingAnswers.AddAsync(new(id, new(stored.Status, HasNote: true, stored.Note), SparesAnswered: true), token);
            }
        });

        await TellAsync(outbox.Tellings, cancellation);
        await inbox.DeleteAsync(outbox.Taken, cancellation);
        await store.NotePublishedAsync(ledger.Generation, cancellation);
        ledger.Outbox = new();
    }

    private async Task PublishVerdictsAsync(Outbox verdicts, CancellationToken cancellation)
    {
        verdicts.Findings.ForEach(signals.Announce);
        await episodes.SaveAsync(verdicts.Episodes, cancellation);
        var byStream = verdicts.Findings.Select(finding => finding.Anomaly).GroupBy(anomaly => anomaly.Stream);
        await Parallel.ForEachAsync(byStream, StorageCalls.Concurrently(cancellation), async (found, token) =>
        {
            await anomalies.AddAsync([.. found], token);
            await committer.CommitAsync(found.Key, state => state.Ledger.TryNoteAnomaly(found.Max(anomaly => anomaly.ReceivedAt)), token);
        });
        signals.Committed(new() { Anomalies = verdicts.Findings.Count });
    }

    /// <summary>What a rule sends to a receiver that the settings no longer have goes to the main one.</summary>
    private async Task TellAsync(List<Telling> tellings, CancellationToken cancellation)
    {
        tellings.ForEach(signals.Announce);
        var now = clock.GetUtcNow().UtcDateTime;
        foreach (var told in tellings.GroupBy(telling => settings.FindReceiver(telling.Receiver) ?? settings.FindReceiver(null)))
        {
            if (told.Key is { Settings: var webhook } receiver)
            {
                var wantsEpisodes = webhook.Format == WebhookSettings.Json;
                await notices.AddAsync(
                    receiver, told.SelectMany(one => Notice.AllOf(one, webhook.MinSeverity, wantsEpisodes, now)), cancellation);
            }
        }
    }
}
