using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>A signal that is near its bar or over it, and the feature that it speaks of.</summary>
/// <param name="Channel">The feature.</param>
/// <param name="Signal">The signal.</param>
/// <param name="Evidence">The signal over its bar.</param>
/// <param name="Alone">What that is worth if no other feature agrees: less, among many features whose peaks are erratic.</param>
/// <param name="Expected">What the feature should have read, in its own unit.</param>
internal readonly record struct Finding(Channel Channel, Signal Signal, double Evidence, double Alone, double Expected)
{
    /// <summary>The evidence of a feature's first move, which has no bar to be measured by, per multiple of its own value.</summary>
    public const double FirstMove = 1e9;

    public bool IsFirstMove { get; init; }

    /// <summary>Whether it speaks of this very reading, and not of a state that has built up.</summary>
    public bool IsSudden => Signal is <= Signal.Reset or Signal.Novelty or Signal.LastingNovelty;
}
