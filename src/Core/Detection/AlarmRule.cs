using IdkS.Learning;

namespace IdkS.Detection;

/// <summary>Decides whether the reading that the model has just assessed is an anomaly.</summary>
/// <remarks>
/// A reading can be isolated: more novel than this stream's readings get, and outside the kernel's spheres. The longer that
/// lasts, or the further out it is, the less novelty it takes. Or one steady feature can be far out of its range, which a
/// distance over many features would drown.
/// </remarks>
internal static class AlarmRule
{
    // Excesses over the single fence, on which 1 is a typical block's peak: for a reading alone, and for each of a run.
    private const double Unusual = 1.3;
    private const double UnusualInRun = 0.7;

    // A feature that goes somewhere in one reading of fifty has a second mode there, not a fault.
    private const double ModeShare = 0.02;

    /// <summary>The alarm's explanation, or null if there is no alarm.</summary>
    public static Explanation? Judge(Model model, long row, Assessment assessment, DetectorOptions options)
    {
        var unusual = model.SingleFence.Excess(assessment.Novelty) > Unusual;
        var inRun = model.SingleFence.Excess(assessment.RunNovelty) > UnusualInRun;
        if (!unusual && !inRun)
        {
            return null;
        }

        Span<long> neighbours = stackalloc long[model.Ladder.Neighbours];
        Span<Deviation> deviations = stackalloc Deviation[model.Scaler.Axes.Length];
        var isolation = model.Isolate(neighbours);
        var novelty = assessment.Novelty * Deviation.Measure(model, row, neighbours, options, deviations);

        var thresholds = Thresholds.For(options.Sensitivity, model.SingleFence.Blocks);
        var single = model.SingleFence.AlarmExcess(novelty);
        var run = inRun ? model.RunFence.AlarmExcess(Math.Min(novelty, assessment.RunNovelty)) : 0;
        var alarms = (isolation > thresholds.Isolation && (run > thresholds.Run || single > thresholds.Single))
            || (isolation * novelty / assessment.Distance > thresholds.Apart && single > Unusual);
        for (var index = 0; unusual && !alarms && index < deviations.Length; index++)
        {
            alarms = deviations[index].Counts && IsOutOfRange(model.Scaler.Axes[index], model.WindowStart, row, thresholds.Range);
        }

        return alarms ? Explanation.Of(model, row, deviations, options) : null;
    }

    // The feature must stray that many times further than its reach, than its recent readings, and than any second mode.
    private static bool IsOutOfRange(Axis axis, long from, long row, double times)
    {
        var limit = (axis.Feature[row] - (double)axis.Spread.Middle) / times;
        return Math.Abs(limit) > axis.Spread.Reach
            && CountBeyond(axis, Math.Max(from, row - RecentPoints.Length), row, limit / RecentPoints.QuorumToPeak) < RecentPoints.Quorum
            && CountBeyond(axis, from, row, limit) < Math.Max(RecentPoints.Quorum, ModeShare * (row - from));
    }

    /// <summary>How many rows stray from the middle at least as far as the limit, on the side of its sign.</summary>
    private static int CountBeyond(Axis axis, long from, long to, double limit)
    {
        var count = 0;
        for (var row = from; row < to; row++)
        {
            count += (axis.Feature[row] - (double)axis.Spread.Middle) / limit >= 1 ? 1 : 0;
        }

        return count;
    }
}
