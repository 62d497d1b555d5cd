using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Incidents;

/// <summary>That an episode has begun, grown or ended.</summary>
/// <param name="Episode">As a commit has left it.</param>
/// <param name="Onset">The commit's first new peak in it, which starts an incident or joins one. Null if it had none.</param>
internal sealed record EpisodeNews(EpisodeRecord Episode, Outbox.Finding? Onset)
{
    /// <summary>Only what can change an incident: an anomaly that is no new peak does not.</summary>
    public static IEnumerable<EpisodeNews> AllIn(Outbox outbox)
    {
        var peaks = outbox.Findings.Where(finding => finding.Anomaly.Severity > finding.PreviousPeak)
            .ToLookup(peak => peak.Anomaly.Episode);
        return outbox.Episodes.Select(episode => new EpisodeNews(episode, peaks[episode.Id].FirstOrDefault()))
            .Where(news => news.Onset is not null || !news.Episode.Ongoing);
    }

    /// <summary>In the order in which things happened, so that incidents do not depend on batches or partitions. Ends come last.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, EpisodeNews> newsOf) => items
        .OrderBy(item => newsOf(item).Onset?.Anomaly.Time ?? DateTime.MaxValue)
        .ThenBy(item => newsOf(item).Episode.Stream, StringComparer.Ordinal)
        .ThenBy(item => (newsOf(item).Episode.Kind == AnomalyKind.Peers, newsOf(item).Onset?.Anomaly.Reading));
}
