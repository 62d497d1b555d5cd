using System.Collections.Concurrent;
using IdkS.Service.Monitoring;
using IdkS.Service.Rules;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Storage.States;
using IdkS.Service.Storage.Status;
using IdkS.Service.Streams;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Ingestion;

/// <summary>The way in: takes a batch of events, for any mix of streams, and returns once all that it gives is stored.</summary>
internal sealed class Ingestor(
    EventDecoder decoder,
    StreamCommitter committer,
    RuleStore rules,
    StreamOptions options,
    RejectStore rejects,
    ProbeStore probes,
    Inbox inbox,
    ProgressStore progress,
    HubHearing hubHearing,
    LocalHearing localHearing,
    ServiceSignals signals)
{
    private const int MostRemembered = 100_000;

    /// <summary>Streams that an event's former names led to, and that no earlier release stored. That never changes.</summary>
    private readonly ConcurrentDictionary<string, bool> _notInherited = [];

    /// <summary>Bad events never throw. A storage failure always does, and the same batch is then safe to deliver again.</summary>
    /// <param name="events">Each partition's events in the order of their sequence numbers.</param>
    /// <param name="fromHub">Whether they are all that one partition holds up to the last of them, which is then its progress.</param>
    public async Task<BatchCounts> IngestAsync(IReadOnlyList<DeliveredEvent> events, bool fromHub, CancellationToken cancellation)
    {
        if (events.Count == 0)
        {
            return default;
        }

        signals.BatchReceived(events[0].Position);
        try
        {
            var (total, outagesOf) = (default(BatchCounts), fromHub ? await hubHearing.OutagesAsync(cancellation) : localHearing.OutagesOf);
            foreach (var batch in DecodedBatch.From(events, decoder))
            {
                total += await StoreAsync(batch, outagesOf, cancellation);
                await probes.AddAsync(batch.Probes, cancellation);
            }

            if (fromHub)
            {
                await progress.AdvanceAsync(events[^1].Position, cancellation);
            }

            return total;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            signals.BatchFailed(events[0].Position, error);
            throw;
        }
    }

    private async Task<BatchCounts> StoreAsync(DecodedBatch batch, Func<string, Outages> outagesOf, CancellationToken cancellation)
    {
        await rejects.AddAsync(batch.Rejects, cancellation);
        var book = await rules.RecentAsync(cancellation);

        // A failure starts no more streams, but those under way keep the batch's own token and finish.
        var outcomes = new ConcurrentQueue<Outcome>();
        foreach (var round in batch.Rounds(mayKeep: stream => !_notInherited.ContainsKey(stream)))
        {
            await Parallel.ForEachAsync(
                round,
                StorageCalls.Concurrently(cancellation),
                async (stream, _) => outcomes.Enqueue(await CommitAsync(stream.Key, stream.Value, book, outagesOf, cancellation)));
        }

        // Before the partition's progress moves, which tells the fleet that it has all there is.
        await inbox.AddAsync(
            outcomes.OrderBy(outcome => outcome.Stream, StringComparer.Ordinal).SelectMany(outcome => outcome.Samples), cancellation);
        await rejects.AddAsync(batch.LateRejects, cancellation);
        var refused = batch.LateRejects.Concat(outcomes.SelectMany(outcome => outcome.Rejects));
        var rejected = batch.Rejects.Concat(refused).DistinctBy(reject => reject.Id).ToList();
        signals.Rejected(rejected);
        var counts = outcomes.Aggregate(new BatchCounts { Rejected = rejected.Count }, (sum, outcome) => sum + outcome.Counts);
        if (counts.Skipped > 0)
        {
            signals.HistorySkipped(counts.Skipped, outcomes.First(outcome => outcome.Counts.Skipped > 0).Stream);
        }

        return counts;
    }

    private async Task<Outcome> CommitAsync(
        string stream, List<StreamEvent> events, RuleBook book, Func<string, Outages> outagesOf, CancellationToken cancellation)
    {
        var outcome = default(Outcome);
        await committer.CommitAsync(stream, Learn, cancellation);
        signals.Committed(outcome.Counts);
        return outcome;

        bool Learn(StreamState state)
        {
            if (!state.Ledger.IsInherited && events[0].Readings.Count == 0 && _notInherited.Count < MostRemembered)
            {
                _notInherited[stream] = true;
            }

            var intake = new Intake(state, book.For(stream, options.For(stream)), outagesOf);
            outcome = new(stream, intake.Take(events), state.Ledger.Outbox.Rejects, intake.Samples);
            return outcome.Counts.Accepted + outcome.Rejects.Count > 0;
        }
    }

    /// <summary>One stream's share of a batch. Its rejects are counted later, because several streams can refuse one event.</summary>
    private readonly record struct Outcome(string Stream, BatchCounts Counts, List<RejectRecord> Rejects, List<Sample> Samples);
}
