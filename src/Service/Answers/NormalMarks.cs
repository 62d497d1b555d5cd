using IdkS.Service.Fleets;
using IdkS.Service.Ingestion;
using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Answers;

/// <summary>Tells a stream which of its episodes are normal. One that has to make room for another stops showing that status.</summary>
/// <remarks>An episode that the stream's group found is the fleet's to excuse.</remarks>
internal sealed class NormalMarks(
    EpisodeStore episodes, AnomalyStore anomalies, StreamCommitter committer, Inbox inbox, ServiceSignals signals)
{
    /// <summary>An episode can be any length, and only its few largest causes are kept.</summary>
    private const int MostAnomalies = 3 * RowTable.PageSize;

    /// <summary>Undoes all that a mark has done, if the episode has one.</summary>
    public async Task TakeBackAsync(EpisodeRecord episode, CancellationToken cancellation)
    {
        if (episode.Kind == AnomalyKind.Peers)
        {
            await inbox.AddAsync(new Message(Marked: new(episode, IsNormal: false)), cancellation);
            return;
        }

        List<string> restored = [];
        await committer.CommitAsync(episode.Stream, Unmark, cancellation);
        foreach (var id in restored)
        {
            await episodes.ReviewAsync(episode.Stream, id, NormalAgain, cancellation);
        }

        bool Unmark(StreamState state)
        {
            var changed = state.Ledger.Episodes.Unmark(episode, state.Ledger.Outbox);
            restored = [.. state.Ledger.Episodes.RestoredBy(episode.Id)];
            return changed;
        }
    }

    /// <returns>The ids of the episodes that lost their place.</returns>
    public async Task<List<string>> MarkAsync(EpisodeRecord episode, CancellationToken cancellation)
    {
        if (episode.Kind == AnomalyKind.Peers)
        {
            await inbox.AddAsync(new Message(Marked: new(episode, IsNormal: true)), cancellation);
            return [];
        }

        // Read before the commit, since a status is written after its own. So a repeat also finds those that a failed request left.
        var showingNormal = new RowRange(RowTable.PageSize) { Where = EpisodeStore.Having(EpisodeStatus.Normal) };
        var marked = (await episodes.ListAsync(episode.Stream, showingNormal, cancellation)).Items;
        var (examples, displaced) = (await AnomaliesOfAsync(episode, cancellation), new List<string>());
        await committer.CommitAsync(episode.Stream, Mark, cancellation);
        await Parallel.ForEachAsync(displaced, StorageCalls.Concurrently(cancellation), async (id, token) =>
        {
            signals.NormalDisplaced(episode.Stream, id);
            await episodes.ReviewAsync(episode.Stream, id, NoLongerNormal, token);
        });
        return displaced;

        bool Mark(StreamState state)
        {
            // A limit is never excused, so an episode of one may have had no place to lose.
            var (ledger, normals) = (state.Ledger, state.Ledger.Episodes.Normals);
            var placed = marked.Where(other => other.Id != episode.Id && other.Kind != AnomalyKind.Peers)
                .Where(other => other.Kind != AnomalyKind.Limit || normals.Has(other.Id))
                .ToList();
            var changed = !ledger.IsRetired && ledger.Episodes.Mark(episode, examples, ledger.LastReceivedAt, ledger.Outbox);
            displaced = normals.IsNearlyFull() ? [.. placed.Select(other => other.Id).Where(id => !normals.Has(id))] : [];
            return changed;
        }
    }

    private static EpisodeRecord NoLongerNormal(EpisodeRecord episode) =>
        episode.Status == EpisodeStatus.Normal ? episode with { Status = EpisodeStatus.Acknowledged } : episode;

    private static EpisodeRecord NormalAgain(EpisodeRecord episode) =>
        episode.Status == EpisodeStatus.Acknowledged ? episode with { Status = EpisodeStatus.Normal } : episode;

    /// <summary>The episode's own peak outlasts retention, and knows the full length of a silence.</summary>
    private async Task<List<Anomaly>> AnomaliesOfAsync(EpisodeRecord episode, CancellationToken cancellation) =>
        await anomalies.ListAsync(episode.Stream, episode.Id, episode.LastAt, cancellation)
            .Take(MostAnomalies)
            .Select(anomaly => anomaly.AsDetected())
            .Prepend(episode.AsDetected())
            .ToListAsync(cancellation);
}
