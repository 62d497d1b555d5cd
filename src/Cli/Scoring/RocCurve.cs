namespace IdkS.Cli.Scoring;

/// <summary>How well scores rank anomalies above normal rows.</summary>
/// <param name="Points">From (0, 0) to (1, 1), with a point for each distinct score.</param>
internal sealed record RocCurve(IReadOnlyList<(double FalsePositiveRate, double TruePositiveRate)> Points)
{
    /// <summary>The area under the curve, in which a tie counts half.</summary>
    public double Auc => Points
        .Zip(Points.Skip(1), (a, b) => (b.FalsePositiveRate - a.FalsePositiveRate) * (a.TruePositiveRate + b.TruePositiveRate) / 2)
        .Sum();

    /// <summary>A higher score is stranger, and NaN does not count. Null unless both classes have scores.</summary>
    public static RocCurve? Of(ReadOnlySpan<double> scores, ReadOnlySpan<bool> labels)
    {
        var (ranked, isAnomaly) = (scores.ToArray(), labels.ToArray());
        Array.Sort(ranked, isAnomaly);
        var unscored = ranked.Count(double.IsNaN); // NaN sorts first.
        var anomalies = isAnomaly.AsSpan(unscored).Count(true);
        var normals = ranked.Length - unscored - anomalies;
        if (anomalies == 0 || normals == 0)
        {
            return null;
        }

        List<(double, double)> points = [(0, 0)];
        var hits = 0;
        for (var i = ranked.Length - 1; i >= unscored; i--)
        {
            hits += isAnomaly[i] ? 1 : 0;
            if (i == unscored || ranked[i - 1] != ranked[i])
            {
                points.Add(((double)(ranked.Length - i - hits) / normals, (double)hits / anomalies));
            }
        }

        return new(points);
    }
}
