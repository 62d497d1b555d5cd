using IdkS.Settings;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>A signal that is near its bar or over it, and the feature that it speaks of.</summary>
/// <param name="Sensor">The feature.</param>
/// <param name="Signal">The signal.</param>
/// <param name="Size">The signal's value.</param>
/// <param name="Evidence">That, over the feature's bar and the stream's.</param>
/// <param name="Expected">What the feature should have given to judge.</param>
internal readonly record struct Finding(Sensor Sensor, Signal Signal, double Size, double Evidence, double Expected)
{
    /// <summary>No sensitivity alarms at less.</summary>
    public const double LeastEvidence = Thresholds.High;

    /// <summary>Whether it is evidence of a fault, and not only a vote.</summary>
    public bool Counts => Evidence > LeastEvidence;

    /// <inheritdoc cref="FeatureSignals.Deviation"/>
    public double Deviation => Sensor.Signals.Deviation(Signal, Sensor.Judged, Expected);

    /// <summary>Whether it is of a broken relation that another feature is blamed for.</summary>
    public bool IsBystander { get; init; }

    /// <summary>Whether it is of an average that lags behind the readings, which are nearer to the expected again.</summary>
    public bool IsFading { get; init; }

    /// <summary>What it counts for where other features move with it.</summary>
    public double Vote { get; init; }

    /// <summary>Whether it may raise an alarm. Otherwise it only shows that a fault goes on.</summary>
    public bool IsNews { get; init; } = true;
}
