namespace IdkS.Service.Rules;

/// <summary>What an operator has called normal in one stream, oldest first.</summary>
internal sealed class Normals : List<Likeness>
{
    public const int MostKept = 64;

    private const int MostOfAnEpisode = 8;

    /// <summary>Whether one more episode might not fit.</summary>
    public bool IsNearlyFull() => Count > MostKept - MostOfAnEpisode;

    public bool Has(string episode) => Exists(normal => normal.Episode == episode);

    /// <summary>The longest pause that is normal.</summary>
    public double LongestPause() =>
        this.Where(normal => normal.Kind == AnomalyKind.Silent).Select(normal => Likeness.Margin * normal.Seconds).DefaultIfEmpty().Max();

    /// <summary>Whether every cause of an anomaly is like something normal.</summary>
    public bool Cover(Anomaly anomaly) => Count > 0 && Likeness.Of(anomaly, "").All(cause => Exists(normal => normal.Covers(cause)));

    /// <summary>Replaces what is kept of an episode, and drops the oldest episodes, whole, while there are too many.</summary>
    /// <param name="anomalies">Those of the episode, or none to take it back.</param>
    /// <returns>Whether anything changed.</returns>
    public bool Set(string episode, IEnumerable<Anomaly> anomalies)
    {
        // Only its rule can move a limit.
        var causes = anomalies.Where(anomaly => anomaly.Kind != AnomalyKind.Limit).SelectMany(anomaly => Likeness.Of(anomaly, episode));
        List<Likeness> kept = [];
        foreach (var cause in causes.OrderByDescending(cause => (cause.Evidence, cause.Seconds)))
        {
            if (kept.Count < MostOfAnEpisode && !kept.Exists(larger => larger.Covers(cause)))
            {
                kept.Add(cause);
            }
        }

        if (kept.SequenceEqual(this.Where(normal => normal.Episode == episode)))
        {
            return false;
        }

        RemoveAll(normal => normal.Episode == episode);
        AddRange(kept);
        while (Count > MostKept)
        {
            var oldest = this[0].Episode;
            RemoveAll(normal => normal.Episode == oldest);
        }

        return true;
    }
}
