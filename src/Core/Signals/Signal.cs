namespace IdkS.Signals;

/// <summary>One way of being odd, measured at each reading as a number that is 0 or more. Saved routines hold these numbers.</summary>
internal enum Signal
{
    // Sudden ones, which are about the latest few readings of a feature.
    JumpUp,
    JumpDown,
    ShiftUp,
    ShiftDown,
    Reset,

    // Lasting ones, which stay high for as long as a fault does.
    Drift,
    Noisy,
    Calm,
    StaysHigh,
    StaysLow,
    Schedule,
    Stuck,
    Missing,
    Misfit,
    Relation,

    // Of the whole stream, and sudden.
    Novelty,
}

internal static class SignalGroups
{
    extension(Signal signal)
    {
        public bool IsJump => signal <= Signal.JumpDown;

        /// <summary>A jump or a shift. These are in the feature's own unit, and come in pairs.</summary>
        public bool IsMove => signal <= Signal.ShiftDown;

        public Signal Opposite => (Signal)((int)signal ^ 1);

        public bool IsSudden => signal is <= Signal.Reset or Signal.Novelty;

        /// <summary>Whether it is about a feature's own course over dozens of readings or more.</summary>
        public bool IsSlow => signal is >= Signal.Drift and <= Signal.Schedule;

        public bool IsRhythm => signal is Signal.StaysHigh or Signal.StaysLow;

        public bool IsRelation => signal is Signal.Misfit or Signal.Relation;

        /// <summary>Whether it means that nothing is being measured.</summary>
        public bool IsLoss => signal is Signal.Stuck or Signal.Missing;

        public int Bit => 1 << (int)signal;
    }
}
