using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>A part that a detector can be made to do without, to measure what the part is worth.</summary>
internal enum Part
{
    Nothing,
    Relations,
    Neighbours,
    Novelty,
    Jumps,
    Shifts,
    Drift,
    Noise,
    Rhythm,
    Schedule,
    Losses,
    Crowd,
    StreamFence,
    Agreement,
    Routines,
    Modes,
    HoldOff,
}

internal static class PartSignals
{
    public static bool Has(this Part part, Signal signal) => part switch
    {
        Part.Relations => signal.IsRelation,
        Part.Novelty => signal == Signal.Novelty,
        Part.Jumps => signal.IsJump,
        Part.Shifts => signal is Signal.ShiftUp or Signal.ShiftDown,
        Part.Drift => signal == Signal.Drift,
        Part.Noise => signal is Signal.Noisy or Signal.Calm,
        Part.Rhythm => signal.IsRhythm,
        Part.Schedule => signal == Signal.Schedule,
        Part.Losses => signal.IsLoss,
        _ => false,
    };
}
