using IdkS.Learning;

namespace IdkS.Detection;

/// <summary>An alarm in the user's terms: how bad it is, and which features caused it.</summary>
internal sealed record Explanation(double Severity, Contribution[] Features)
{
    private const int MostFeatures = 5;
    private const double LeastShare = 0.02;

    /// <summary>Explains a row, given how it deviates from the kernel's nearest centres.</summary>
    public static Explanation Of(Model model, long row, Span<Deviation> deviations, DetectorOptions options)
    {
        var causes = Causes(model, row, deviations);

        // The unit is a feature's width, or as little as a quarter of it where the readings keep to a tight pattern.
        // One unit from the nearest usual readings gives a severity of 0.41, ten give 0.71, and a thousand 0.87.
        var unit = Math.Clamp(4 * model.SingleFence.Peak, 0.25, 1);
        var size = Math.Log(1 + (Math.Sqrt(causes.Max(cause => cause.Share)) / unit));

        // The nearest centres lean towards the fault. Rows that match on the other features alone say what was to be expected.
        if (model.Scaler.Lags == 1 && Deviation.Measure(model, row, Lookalikes.Find(model, row, deviations), options, deviations) > 0)
        {
            causes = Causes(model, row, deviations);
        }

        var total = causes.Sum(cause => cause.Share);
        var main = causes.OrderByDescending(cause => cause.Share)
            .Select(cause => cause with { Share = cause.Share / total })
            .Where((cause, rank) => rank == 0 || cause.Share >= LeastShare);
        return new(size / (1 + size), [.. main.Take(MostFeatures)]);
    }

    /// <summary>The deviations that count. Their shares are still squared sizes.</summary>
    private static List<Contribution> Causes(Model model, long row, ReadOnlySpan<Deviation> deviations)
    {
        var causes = new List<Contribution>();
        for (var index = 0; index < deviations.Length; index++)
        {
            var (axis, deviation) = (model.Scaler.Axes[index], deviations[index]);
            if (deviation.Counts)
            {
                var value = deviation.Lag == 0 ? axis.Feature.Last : axis.Feature.ValueAt(row - deviation.Lag);
                var expected = axis.Feature.Origin + deviation.Expected;

                // A constant has no width to measure a change by, so the change is measured by the constant itself.
                var unit = axis.Scale == Scaler.ConstantScale ? Scaler.ConstantScale / Math.Max(1, Math.Abs(expected)) : 1;
                causes.Add(new(axis.Feature.Name, value, expected, Math.Max(double.Epsilon, deviation.Squares * unit * unit)));
            }
        }

        return causes;
    }
}
