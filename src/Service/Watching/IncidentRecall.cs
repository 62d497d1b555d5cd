using System.Collections.Concurrent;
using IdkS.Service.Fleets;
using IdkS.Service.Incidents;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;

namespace IdkS.Service.Watching;

/// <summary>Reads back the incidents that the fleet's state lacks and needs: it drops those that are over, and can be lost.</summary>
internal sealed class IncidentRecall(EpisodeStore episodes, IncidentStore incidents)
{
    /// <summary>All that are going on, for a state that is older than what has been published.</summary>
    public async Task<List<StoredIncident>> ListOngoingAsync(CancellationToken cancellation)
    {
        var (all, range) =
            (new List<StoredIncident>(), new RowRange(RowTable.PageSize) { Where = EpisodeStore.Having(null, isOngoing: true) });
        do
        {
            var (page, next) = await incidents.ListAsync(range, cancellation);
            foreach (var incident in page)
            {
                all.Add(await WithEpisodesAsync(incident, cancellation));
            }

            range = range with { After = next };
        }
        while (range.After is not null);

        return all;
    }

    /// <summary>
    /// Word of an episode that the state does not know may be its first, a late repeat, or an answer undone. Its row tells which.
    /// </summary>
    /// <param name="letters">Their news is brought up to date, or dropped.</param>
    /// <returns>The incidents that they may change.</returns>
    public async Task<List<StoredIncident>> CheckAsync(IncidentBook known, List<Letter> letters, CancellationToken cancellation)
    {
        var needed = new ConcurrentDictionary<string, bool>();
        var doubtful = letters.Index()
            .Select(entry =>
                (entry.Index, entry.Item.Message, Episode: entry.Item.Message.News?.Episode ?? entry.Item.Message.Marked?.Episode))
            .Where(entry => entry.Episode is not null && known.Find(entry.Episode.Id) is null);
        await Parallel.ForEachAsync(doubtful.ToList(), StorageCalls.Concurrently(cancellation), async (entry, token) =>
        {
            var stored = await episodes.FindAsync(entry.Episode!.Stream, entry.Episode.Id, token);
            if (stored?.Incident is { } id)
            {
                needed[id] = true;
            }

            if (entry.Message.News is { } news)
            {
                var latest = stored is null ? null : new EpisodeNews(stored, stored.Incident is null ? news.Onset : null);
                letters[entry.Index] = letters[entry.Index] with { Message = new(latest) };
            }
        });

        List<StoredIncident> recalled = [];
        foreach (var id in needed.Keys.Order(StringComparer.Ordinal))
        {
            if (await incidents.FindAsync(id, cancellation) is { } incident)
            {
                recalled.Add(await WithEpisodesAsync(incident, cancellation));
            }
        }

        return recalled;
    }

    private async Task<StoredIncident> WithEpisodesAsync(IncidentRecord incident, CancellationToken cancellation) =>
        new(incident, await episodes.ListAllAsync(incident, minSeverity: 0, cancellation));
}
