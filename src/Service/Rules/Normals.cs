namespace IdkS.Service.Rules;

/// <summary>What an operator has called normal in one stream, oldest first.</summary>
internal sealed class Normals : List<Likeness>
{
    public const int MostKept = 64;

    public const int MostOfAnEpisode = 8;

    /// <summary>Whether one more episode might not fit.</summary>
    public bool IsNearlyFull() => Count > MostKept - MostOfAnEpisode;

    public bool Has(string episode) => Exists(normal => normal.Episode == episode);

    /// <summary>The longest pause that is normal.</summary>
    public double LongestPause() =>
        this.Where(normal => normal.Kind == AnomalyKind.Silent).Select(normal => Likeness.Margin * normal.Seconds).DefaultIfEmpty().Max();

    /// <summary>Whether every cause of an anomaly is like something normal.</summary>
    public bool Cover(Anomaly anomaly) => Count > 0 && Likeness.Of(anomaly, "").All(Cover);

    public bool Cover(Likeness cause) => Exists(normal => normal.Excuses(cause));

    /// <summary>Replaces what is kept of an episode, and drops the oldest episodes, whole, while there are too many.</summary>
    /// <param name="causes">Those of the episode, or none to take it back.</param>
    /// <returns>Whether anything changed.</returns>
    public bool Set(string episode, IEnumerable<Likeness> causes)
    {
        // Only its rule can move a limit.
        var largestFirst = causes.Where(cause => cause.Kind != AnomalyKind.Limit)
            .OrderByDescending(cause => (cause.Evidence, cause.Seconds, Math.Abs(cause.Value - cause.Expected)));
        List<Likeness> kept = [];
        foreach (var cause in largestFirst)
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
