namespace IdkS.Cli.Scoring;

/// <summary>Measures scores against labels. A higher score is stranger; a NaN score is unscored and does not count.</summary>
internal static class Evaluation
{
    /// <summary>The area under the ROC curve, where a tie counts half. Null unless both classes have scores.</summary>
    public static double? Auc(ReadOnlySpan<double> scores, ReadOnlySpan<bool> labels)
    {
        var curve = Roc(scores, labels);
        return curve.Count == 0
            ? null
            : curve.Zip(curve.Skip(1), (a, b) => (b.FalsePositiveRate - a.FalsePositiveRate) * (a.TruePositiveRate + b.TruePositiveRate) / 2).Sum();
    }

    /// <summary>The curve from (0, 0) to (1, 1), with a point for each distinct score. Empty unless both classes have scores.</summary>
    public static IReadOnlyList<(double FalsePositiveRate, double TruePositiveRate)> Roc(ReadOnlySpan<double> scores, ReadOnlySpan<bool> labels)
    {
        var (ranked, isAnomaly) = (scores.ToArray(), labels.ToArray());
        Array.Sort(ranked, isAnomaly);
        var unscored = ranked.Count(double.IsNaN); // NaN sorts first.
        var anomalies = isAnomaly.AsSpan(unscored).Count(true);
        var normals = ranked.Length - unscored - anomalies;
        if (anomalies == 0 || normals == 0)
        {
            return [];
        }

        List<(double, double)> curve = [(0, 0)];
        var hits = 0;
        for (var i = ranked.Length - 1; i >= unscored; i--)
        {
            hits += isAnomaly[i] ? 1 : 0;
            if (i == unscored || ranked[i - 1] != ranked[i])
            {
                curve.Add(((double)(ranked.Length - i - hits) / normals, (double)hits / anomalies));
            }
        }

        return curve;
    }
}
