using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Incidents;

/// <summary>That an episode has begun, grown or ended.</summary>
/// <param name="Episode">As a commit has left it.</param>
/// <param name="Onset">The commit's first new peak in it, which starts an incident or joins one. Null if it had none.</param>
internal sealed record EpisodeNews(EpisodeRecord Episode, Outbox.Finding? Onset)
{
    public static IEnumerable<EpisodeNews> AllIn(Outbox outbox)
    {
        var peaks = outbox.Findings.Where(finding => finding.Anomaly.Severity > finding.PreviousPeak)
            .ToLookup(peak => peak.Anomaly.Episode);
        return outbox.Episodes.Select(episode => new EpisodeNews(episode, peaks[episode.Id].FirstOrDefault()));
    }

    /// <summary>In the order in which things happened, so that incidents do not depend on batches or partitions.</summary>
    /// <remarks>All but onsets come again at the end, in case a device's clock has put one before its own onset.</remarks>
    public static IEnumerable<T> InOrder<T>(IReadOnlyList<T> items, Func<T, EpisodeNews> newsOf) => items
        .Where(item => newsOf(item) is not { Onset: null, Episode.EndKnownAt: null })
        .OrderBy(item => (newsOf(item).Onset?.Anomaly.Time ?? newsOf(item).Episode.EndKnownAt, newsOf(item).Onset is null))
        .ThenBy(item => newsOf(item).Episode.Stream, StringComparer.Ordinal)
        .ThenBy(item => (newsOf(item).Episode.Kind == AnomalyKind.Peers, newsOf(item).Onset?.Anomaly.Reading))
        .Concat(items.Where(item => newsOf(item).Onset is null));
}
