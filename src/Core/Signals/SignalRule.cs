namespace IdkS.Signals;

/// <summary>How a signal's bar follows from its fence.</summary>
/// <param name="Depth">How many blocks must reach a peak, for that to be ordinary.</param>
/// <param name="Margin">How many times the fence the signal must reach. Signals whose peaks vary more need more.</param>
/// <param name="Floor">The least that the fence counts as, so that a signal which was always near 0 does not alarm at a trifle.</param>
/// <param name="NeedsOrder">Whether the margin widens where the peaks disagree: only what was regular can be out of step.</param>
internal readonly record struct SignalRule(int Depth, double Margin, double Floor = 0, bool NeedsOrder = false)
{
    /// <summary>In readings. Rounding and lost messages give shorter waits to any sensor.</summary>
    public const int LeastWait = 10;

    /// <summary>What a counter's falls fade by at each reading, so that those of a restart loop add up.</summary>
    public const double FallFading = 0.02;

    public static SignalRule Of(Signal signal) => signal switch
    {
        // A jump is measured from the edge of the readings before it, which is margin enough.
        Signal.JumpUp or Signal.JumpDown => new(Fence.Often, Margin: 1),
        Signal.ShiftUp or Signal.ShiftDown => new(Fence.Often, Margin: 2),

        // A counter may be reset twice by accident.
        Signal.Reset => new(Depth: 3, Margin: 2, Floor: FallFading),

        // In widths of the band, from the edge of all that was seen. So less than its record is already far.
        Signal.Drift => new(Fence.Often, Margin: 0.64, Floor: 0.16),

        // An average of steps hardly varies upwards. Its inverse does.
        Signal.Noisy => new(Depth: 1, Margin: 1, NeedsOrder: true),
        Signal.Calm => new(Depth: 1, Margin: 2, NeedsOrder: true),

        // The peaks of waits have a long tail.
        Signal.StaysHigh or Signal.StaysLow => new(Depth: 1, Margin: 3, LeastWait, NeedsOrder: true),
        Signal.Stuck or Signal.Missing => new(Depth: 2, Margin: 3, LeastWait),

        // In widths of the hour's range.
        Signal.Schedule => new(Depth: 1, Margin: 2, Floor: 0.5),

        // In the neighbours' spread. Gaussian noise reaches about these floors in a block. The average is bounded, and a slipping
        // belt between two gears must still get over its bar.
        Signal.Misfit => new(Fence.Often, Margin: 3, Floor: 2.5),
        Signal.Relation => new(Fence.Often, Margin: 2.5, Floor: 0.32),

        // A novelty, in widths of a feature.
        _ => new(Depth: 2, Margin: 2, Floor: 0.125),
    };
}
