using IdkS.Learning;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Puts an alarm's findings in the user's terms: what kind it is, how bad, and which features caused it.</summary>
internal static class Explanation
{
    private const int MostFeatures = 5;
    private const double LeastShare = 0.02;

    /// <summary>The anomaly, as yet in no episode.</summary>
    public static Anomaly Of(List<Finding> findings, Model? model, IReadOnlyList<Channel> channels, Occasion now, double interval)
    {
        var threshold = now.Threshold;
        var main = findings.MaxBy(finding => (finding.Alone > threshold, finding.Evidence));
        var byKernel = main.Signal is Signal.Novelty or Signal.LastingNovelty;
        var causes = byKernel
            ? KernelEvidence.Causes(model!, channels, now).OrderByDescending(cause => cause.Cause.Share).ToArray()
            : [.. findings.OrderByDescending(finding => finding.Evidence).Prepend(main).DistinctBy(finding => finding.Channel).Select(finding => Cause(finding, main))];

        var total = causes.Sum(cause => cause.Cause.Share);
        var features = causes.Select(cause => cause.Cause with { Share = cause.Cause.Share / total })
            .Where((cause, rank) => rank == 0 || cause.Share >= LeastShare);

        // Evidence of 1 gives a severity of 0.47, 10 gives 0.73, and 1,000 gives 0.88.
        var size = Math.Log(1 + (1.4 * main.Evidence / (main.IsFirstMove && main.Evidence > 1e3 ? Finding.FirstMove : 1)));
        return new(size / (1 + size), 0, [.. features.Take(MostFeatures)])
        {
            Kind = KindOf(main.Signal, causes[0].Channel),
            Duration = DurationOf(main, now, interval),
        };
    }

    private static (Channel, Contribution) Cause(Finding finding, Finding main)
    {
        var (feature, share) = (finding.Channel.Feature, Math.Min(1, finding.Evidence / main.Evidence));
        return (finding.Channel, new(feature.Name, feature.Last, finding.Expected, share * share));
    }

    private static AnomalyKind KindOf(Signal signal, Channel channel) => signal switch
    {
        Signal.Silence => AnomalyKind.Silent,
        Signal.Missing => AnomalyKind.Missing,
        Signal.Stuck => AnomalyKind.Stuck,
        Signal.Reset => AnomalyKind.Reset,
        _ when channel.Type == FeatureType.Counter => AnomalyKind.Rate,
        Signal.Noisy => AnomalyKind.Noisy,
        Signal.Calm => AnomalyKind.Calm,
        _ when channel.Type == FeatureType.Angle => AnomalyKind.Jump,
        Signal.Rise or Signal.Fall when !channel.Course.Rhythm.IsOutOfRange(channel.Judged) => AnomalyKind.Jump,
        Signal.ShiftUp or Signal.ShiftDown => AnomalyKind.Shift,
        Signal.Drift => AnomalyKind.Drift,
        Signal.StaysHigh or Signal.StaysLow => AnomalyKind.Rhythm,
        Signal.OffDay or Signal.OffWeek => AnomalyKind.Schedule,
        _ => AnomalyKind.Value,
    };

    private static TimeSpan? DurationOf(Finding main, Occasion now, double interval)
    {
        var seconds = main.Signal switch
        {
            Signal.Silence => now.Moment.Silence,
            Signal.Stuck or Signal.Missing => interval * main.Channel.Health.Lasted(main.Signal),
            Signal.StaysHigh or Signal.StaysLow => interval * main.Channel.Course.Rhythm.Lasted(main.Signal),
            _ => 0,
        };
        return seconds > 0 ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)) : null;
    }
}
