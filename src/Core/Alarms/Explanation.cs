using IdkS.Anomalies;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Puts an alarm's findings in the user's terms: what kind it is, how bad, and which features caused it.</summary>
internal static class Explanation
{
    public const int MostFeatures = 5;

    private const double LeastShare = 0.02;

    /// <summary>The anomaly, as yet in no episode.</summary>
    public static Anomaly Of(Examination now, Finding strongest)
    {
        var causes = now.Findings.Where(finding => finding.IsNews || finding.Signal.IsSudden)
            .GroupBy(finding => finding.Sensor, (sensor, own) => Plainest([.. own]))
            .OrderByDescending(cause => (cause.Sensor == strongest.Sensor, cause.Evidence))
            .ToArray();

        var main = causes[0];
        double Squared(Finding cause) => Math.Pow(Math.Min(1, cause.Evidence / main.Evidence), 2);
        var total = causes.Sum(Squared);
        var features =
            from cause in causes.Take(MostFeatures)
            where cause == main || Squared(cause) >= LeastShare * total
            let feature = cause.Sensor.Feature
            let expected = cause.Signal.IsLoss ? feature.Last : cause.Sensor.ValueFor(cause.Expected)
            select new Contribution(feature.Name, feature.Last, expected, Squared(cause) / total);

        return new(Severity.Of(strongest.Evidence), 0, [.. features]) { Kind = KindOf(main), Duration = DurationOf(main, now.History) };
    }

    /// <summary>The one of a feature's findings that says best what is wrong, with the evidence of the strongest.</summary>
    private static Finding Plainest(Finding[] findings)
    {
        var strongest = findings.MaxBy(finding => finding.Evidence);
        var (sensor, signals) = (strongest.Sensor, strongest.Sensor.Signals);

        // A value that the feature never has needs no other feature to explain it.
        var isRelation = strongest.Signal.IsRelation && !signals.Rhythm.IsOutOfRange(sensor.Judged);
        var named = isRelation || strongest.Signal.IsLoss
            ? strongest
            : findings.First(finding => finding.Evidence >= Math.Min(1, strongest.Evidence));
        if (named.Signal.IsRelation && signals.IsFreezing && !signals.Rhythm.IsRest(sensor.Judged))
        {
            named = named with { Signal = Signal.Stuck };
        }
        else if (named.Signal == Signal.Drift || named.Signal.IsRhythm)
        {
            var signal = signals.Describe(named.Signal, sensor.Judged);
            named = named with { Signal = signal, Expected = signals.Expected(signal) };
        }

        return named with { Evidence = strongest.Evidence };
    }

    private static AnomalyKind KindOf(Finding finding) => (finding.Signal, finding.Sensor) switch
    {
        (Signal.Missing, _) => AnomalyKind.Missing,
        (Signal.Stuck, _) => AnomalyKind.Stuck,
        (Signal.Reset, _) => AnomalyKind.Reset,
        (Signal.Misfit, var sensor) when sensor.Signals.Rhythm.IsOutOfRange(sensor.Judged) => AnomalyKind.Value,
        (Signal.Misfit or Signal.Relation, _) => AnomalyKind.Relation,
        (_, { Type: FeatureType.Counter }) => AnomalyKind.Rate,
        (Signal.Noisy, _) => AnomalyKind.Noisy,
        (Signal.Calm, _) => AnomalyKind.Calm,
        (_, { Type: FeatureType.Angle }) => AnomalyKind.Jump,
        (Signal.JumpUp or Signal.JumpDown, var sensor) when !sensor.Signals.Rhythm.IsOutOfRange(sensor.Judged) => AnomalyKind.Jump,
        (Signal.ShiftUp or Signal.ShiftDown, _) => AnomalyKind.Shift,
        (Signal.Drift, var sensor) => sensor.Signals.HasShifted ? AnomalyKind.Shift : AnomalyKind.Drift,
        (Signal.StaysHigh or Signal.StaysLow, _) => AnomalyKind.Rhythm,
        (Signal.Schedule, _) => AnomalyKind.Schedule,
        _ => AnomalyKind.Value,
    };

    private static TimeSpan? DurationOf(Finding main, History history)
    {
        var seconds = main.Signal switch
        {
            Signal.Missing => history.SecondsOfLast(main.Sensor.Signals.Lasted(main.Signal), having: null),
            Signal.Stuck or Signal.StaysHigh or Signal.StaysLow =>
                history.SecondsOfLast(main.Sensor.Signals.Lasted(main.Signal), main.Sensor.Feature),
            _ => 0,
        };
        return seconds > 0 ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)) : null;
    }
}
