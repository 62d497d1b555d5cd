using System.Collections.Concurrent;
using IdkS.Service.Incidents;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Notices;

/// <summary>What one or more notices tell of.</summary>
internal sealed record News(IReadOnlyList<IncidentRecord> Incidents, IReadOnlyList<EpisodeRecord> Episodes)
{
    public static News Of(IEnumerable<News> parts) => new(
        [.. parts.SelectMany(part => part.Incidents).DistinctBy(incident => incident.Id)],
        [.. parts.SelectMany(part => part.Episodes).DistinctBy(episode => episode.Id)]);
}

/// <summary>Reads what notices stand for, as it is now.</summary>
internal sealed class NewsFinder(EpisodeStore episodes, IncidentStore incidents)
{
    /// <returns>Nothing for a notice whose subject is past retention.</returns>
    public async Task<IReadOnlyDictionary<Notice, News>> FindAsync(
        WebhookSettings webhook, IEnumerable<Notice> notices, CancellationToken cancellation)
    {
        var found = new ConcurrentDictionary<Notice, News>();
        await Parallel.ForEachAsync(notices, StorageCalls.Concurrently(cancellation), async (notice, token) =>
        {
            var finding = notice.Change is null ? OfEpisodeAsync(webhook, notice, token) : OfIncidentAsync(webhook, notice, token);
            if (await finding is { } news)
            {
                found[notice] = news;
            }
        });
        return found;
    }

    /// <summary>A chat is given such a notice only by an earlier release or format. It is told of an incident all the same.</summary>
    private async Task<News?> OfEpisodeAsync(WebhookSettings webhook, Notice notice, CancellationToken cancellation) =>
        await episodes.FindAsync(notice.Stream, notice.Episode, cancellation) switch
        {
            null => null,
            var episode when webhook.Format == WebhookSettings.Json => new([], [episode]),
            { Incident: { } id } => await OfIncidentAsync(webhook, notice with { Episode = id }, cancellation),
            var episode => new([IncidentRecord.Of(episode) with { EpisodeCount = 0 }], []),
        };

    private async Task<News?> OfIncidentAsync(WebhookSettings webhook, Notice notice, CancellationToken cancellation)
    {
        if (await incidents.FindAsync(notice.Episode, cancellation) is not { } incident)
        {
            return null;
        }

        var wantsEpisodes = notice.WithEpisodes && webhook.Format == WebhookSettings.Json;
        return new([incident], wantsEpisodes ? await episodes.ListAllAsync(incident, webhook.MinSeverity, cancellation) : []);
    }
}
