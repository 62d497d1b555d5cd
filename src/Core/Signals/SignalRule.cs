namespace IdkS.Signals;

/// <summary>How a signal's fence is set.</summary>
/// <param name="Margin">How many times its record the signal must reach.</param>
/// <param name="Depth">How often it must have gone as far, for that to be a habit.</param>
/// <param name="Floor">The least that a peak counts as.</param>
/// <param name="NeedsOrder">Whether the margin widens where the peaks disagree: only what was regular can be out of step.</param>
internal readonly record struct SignalRule(double Margin, int Depth, double Floor = 0, bool NeedsOrder = false)
{
    // Moves recur as incidents, so they must recur often to be a habit. Whatever else has happened once may happen again.
    private const int Often = 20;

    private const double Twice = 2;
    private const double Thrice = 3;

    // A duration of fewer readings says nothing, and neither does a smaller part of a band's or a feature's width.
    private const int LeastReadings = 10;
    private const double LeastWidths = 0.125;

    public static SignalRule Of(Signal signal) => signal switch
    {
        Signal.Rise or Signal.Fall => new(1, Often),
        Signal.ShiftUp or Signal.ShiftDown => new(Twice, Often),
        Signal.Level => new(1, Often, LeastWidths),
        Signal.Novelty => new(Twice, 2, LeastWidths),
        Signal.Reset => new(Twice, 3, Floor: 0.02),
        Signal.Schedule => new(Twice, 1, Floor: 0.5),
        Signal.Noisy => new(1.2, 1, NeedsOrder: true),
        Signal.Calm => new(Twice, 1, NeedsOrder: true),
        Signal.StaysHigh or Signal.StaysLow => new(Thrice, 1, LeastReadings, NeedsOrder: true),
        Signal.Stuck or Signal.Missing => new(Thrice, 2, LeastReadings),
        _ => new(Thrice, 2),
    };
}
