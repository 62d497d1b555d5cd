using System.Collections.Concurrent;
using IdkS.Service.Legacy;
using IdkS.Service.Monitoring;
using IdkS.Service.Rules;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Storage.States;
using IdkS.Service.Storage.Status;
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
    HubProgress hubProgress,
    LocalProgress localProgress,
    ServiceSignals signals)
{
    private readonly NewStreams _newStreams = new();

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
            var (total, outagesOf) =
                (default(BatchCounts), fromHub ? await hubProgress.OutagesAsync(cancellation) : localProgress.OutagesOf);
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
        var shares = new ConcurrentQueue<Share>();
        foreach (var round in batch.Former.Rounds(batch.Streams, _newStreams))
        {
            await Parallel.ForEachAsync(
                round,
                StorageCalls.Concurrently(cancellation),
                async (stream, _) => shares.Enqueue(await CommitAsync(stream.Key, batch, book, outagesOf, cancellation)));
        }

        // Before the partition's progress moves, which tells the fleet that it has all there is.
        await inbox.AddAsync(
            shares.OrderBy(share => share.Stream, StringComparer.Ordinal).SelectMany(share => share.Samples), cancellation);
        await rejects.AddAsync(batch.Former.LateRejects, cancellation);
        var refused = batch.Former.LateRejects.Concat(shares.SelectMany(share => share.Rejects));
        var rejected = batch.Rejects.Concat(refused).DistinctBy(reject => reject.Id).ToList();
        signals.Rejected(rejected);
        var counts = shares.Aggregate(new BatchCounts { Rejected = rejected.Count }, (sum, share) => sum + share.Counts);
        if (counts.Skipped > 0)
        {
            signals.HistorySkipped(counts.Skipped, shares.First(share => share.Counts.Skipped > 0).Stream);
        }

        return counts;
    }

    private async Task<Share> CommitAsync(
        string stream, DecodedBatch batch, RuleBook book, Func<string, Outages> outagesOf, CancellationToken cancellation)
    {
        var share = default(Share);
        await committer.CommitAsync(stream, Learn, cancellation);
        signals.Committed(share.Counts);
        return share;

        bool Learn(StreamState state)
        {
            _newStreams.Note(state, batch.Streams[stream][0]);
            var intake = new Intake(state, book.For(stream, options.For(stream)), batch.Former, outagesOf);
            share = new(stream, intake.Take(batch.Streams[stream]), state.Ledger.Outbox.Rejects, intake.Samples);
            return share.Counts.Accepted + share.Rejects.Count > 0;
        }
    }

    /// <summary>One stream's share of a batch. Its rejects are counted later, because several streams can refuse one event.</summary>
    private readonly record struct Share(string Stream, BatchCounts Counts, List<RejectRecord> Rejects, List<Sample> Samples);
}
