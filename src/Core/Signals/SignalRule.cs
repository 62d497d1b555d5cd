using IdkS.Settings;
using static IdkS.Settings.Tuning;

namespace IdkS.Signals;

/// <summary>How a signal's bar follows from its fence.</summary>
/// <param name="Depth">How many blocks must reach a peak, for that to be ordinary.</param>
/// <param name="Margin">How many times the fence the signal must reach.</param>
/// <param name="Floor">The least that the fence counts as.</param>
/// <param name="NeedsOrder">Whether the margin widens where the peaks disagree: only what was regular can be out of step.</param>
internal readonly record struct SignalRule(int Depth, double Margin, double Floor = 0, bool NeedsOrder = false)
{
    public static SignalRule Of(Signal signal) => signal switch
    {
        Signal.JumpUp or Signal.JumpDown => new(Often, 1),
        Signal.ShiftUp or Signal.ShiftDown => new(Often, Tuning.Margin),
        Signal.Reset => new(HabitAfter, Tuning.Margin, FallFading),
        Signal.Drift => new(Often, DriftMargin, LeastDrift),
        Signal.Noisy => new(1, 1, NeedsOrder: true),
        Signal.Calm => new(1, Tuning.Margin, NeedsOrder: true),
        Signal.StaysHigh or Signal.StaysLow => new(1, WideMargin, LeastWait, NeedsOrder: true),
        Signal.Schedule => new(1, Tuning.Margin, LeastSchedule),
        Signal.Stuck or Signal.Missing => new(HabitAfter - 1, WideMargin, LeastWait),
        Signal.Misfit => new(Often, WideMargin, LeastMisfit),
        Signal.Relation => new(Often, RelationMargin, LeastRelation),
        Signal.Novelty => new(HabitAfter - 1, Tuning.Margin, Fringe),
        _ => new(HabitAfter - 1, WideMargin),
    };
}
