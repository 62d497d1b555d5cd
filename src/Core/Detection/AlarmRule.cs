using IdkS.Learning;

namespace IdkS.Detection;

/// <summary>Decides whether the reading that the model has just assessed is an anomaly.</summary>
/// <remarks>
/// There are two ways to be one. A reading can be isolated: far more novel than this stream's readings get, and well outside
/// the kernel's spheres. Or one steady feature can be far out of its range, which a distance over many features would drown.
/// </remarks>
internal static class AlarmRule
{
    // A feature that goes somewhere in one reading of fifty has a second mode there, not a fault.
    private const double ModeShare = 0.02;

    // A reading that is not clearly past a typical block's peak is not worth a closer look.
    private const double Unusual = 1.3;

    /// <summary>The alarm's explanation, or null if there is no alarm.</summary>
    public static Explanation? Judge(Model model, long row, Assessment assessment, DetectorOptions options)
    {
        var thresholds = Thresholds.For(options.Sensitivity, model.SingleFence.Blocks);
        var unusual = model.SingleFence.Excess(assessment.Novelty) > Unusual;
        if (!unusual && model.RunFence.Excess(assessment.RunNovelty) <= thresholds.Run)
        {
            return null;
        }

        Span<long> neighbours = stackalloc long[model.Ladder.Neighbours];
        Span<Deviation> deviations = stackalloc Deviation[model.Scaler.Axes.Length];
        var isolation = model.Isolate(neighbours);
        var novelty = assessment.Novelty * Deviation.Measure(model, row, neighbours, options, deviations);
        var alarms = isolation > thresholds.Isolation
            && (model.SingleFence.RecentExcess(novelty) > thresholds.Single
                || model.RunFence.RecentExcess(Math.Min(novelty, assessment.RunNovelty)) > thresholds.Run);
        for (var index = 0; unusual && !alarms && index < deviations.Length; index++)
        {
            alarms = deviations[index].Counts && IsOutOfRange(model.Scaler.Axes[index], model.WindowStart, row, thresholds.Range);
        }

        return alarms ? Explanation.Of(model, row, deviations, options) : null;
    }

    // The feature must stray that many times further than its reach, than its recent readings, and than any second mode.
    private static bool IsOutOfRange(Axis axis, long from, long row, double times)
    {
        var limit = axis.Stray(row) / times;
        return limit > axis.Spread.Reach
            && CountBeyond(axis, Math.Max(from, row - RecentPoints.Length), row, limit / RecentPoints.QuorumToPeak) < RecentPoints.Quorum
            && CountBeyond(axis, from, row, limit) < Math.Max(RecentPoints.Quorum, ModeShare * (row - from));
    }

    private static int CountBeyond(Axis axis, long from, long to, double limit)
    {
        var count = 0;
        for (var row = from; row < to; row++)
        {
            count += axis.Stray(row) >= limit ? 1 : 0;
        }

        return count;
    }
}
