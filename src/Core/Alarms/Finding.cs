using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>A signal that is near its bar or over it, and the feature that it speaks of.</summary>
/// <param name="Channel">The feature.</param>
/// <param name="Signal">The signal.</param>
/// <param name="Size">The signal's value.</param>
/// <param name="Evidence">That, over its bar.</param>
/// <param name="Expected">What the feature should have read, in its own unit.</param>
internal readonly record struct Finding(Channel Channel, Signal Signal, double Size, double Evidence, double Expected)
{
    /// <summary>What the evidence is worth if no other feature agrees.</summary>
    public double Alone { get; init; } = Evidence;

    /// <summary>What it adds to the evidence of other features. Only a sudden move at the same reading is agreement.</summary>
    public double Vote { get; init; } = Signal.IsMove ? Evidence : 0;

    /// <summary>What the anomaly's severity is measured by.</summary>
    public double Gravity { get; init; } = Evidence;

    /// <summary>Whether it is a jump far beyond the ordinary, though the fence may have learnt it.</summary>
    public bool IsFarOut { get; init; }

    /// <summary>Whether it is a jump far beyond the noise, but no further than the feature has jumped before.</summary>
    public bool IsKnownLeap { get; init; }

    /// <summary>Whether the feature does not move as a rule, so that there is no bar to measure the signal by.</summary>
    public bool IsFromRest { get; init; }

    /// <summary>Whether it is only more of what has lately been found.</summary>
    public bool IsHeld { get; init; }
}
