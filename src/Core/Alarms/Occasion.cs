using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>The reading that is being judged, and the settings that it is judged under.</summary>
internal readonly record struct Occasion(long Row, Moment Moment, DetectorOptions Options, int Features)
{
    public static double LeastThreshold => Tune.High;

    /// <summary>The evidence that an alarm takes.</summary>
    public double Threshold => Options.Sensitivity switch { Sensitivity.Low => 2, Sensitivity.High => LeastThreshold, _ => 1 };

    /// <summary>Whether a feature is far enough from what was expected for its operator to care.</summary>
    public bool Matters(in Finding finding) =>
        Options.MinimumDeviations.Count == 0
        || Math.Abs(finding.Channel.Feature.Last - finding.Expected) >= Options.MinimumDeviations.GetValueOrDefault(finding.Channel.Feature.Name);
}
