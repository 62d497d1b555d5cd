namespace IdkS.Signals;

/// <summary>One way of being odd, measured at each reading as a number that is 0 or more.</summary>
internal enum Signal
{
    // Of a feature's course: events, which are about the present reading, then states, which build up.
    Rise,
    Fall,
    ShiftUp,
    ShiftDown,
    Reset,
    Level,
    Noisy,
    Calm,
    StaysHigh,
    StaysLow,
    Schedule,

    // Of a feature's health.
    Stuck,
    Missing,

    // Of the stream.
    Novelty,
    Silence,
}

internal static class SignalGroups
{
    extension(Signal signal)
    {
        public bool IsJump => signal <= Signal.Fall;

        /// <summary>A jump or a shift. These are in the feature's own unit, and come in pairs.</summary>
        public bool IsMove => signal <= Signal.ShiftDown;

        public Signal Opposite => (Signal)((int)signal ^ 1);

        public bool IsEvent => signal is <= Signal.Level or Signal.Novelty;

        public bool IsRhythm => signal is Signal.StaysHigh or Signal.StaysLow;

        public bool IsHealth => signal is Signal.Stuck or Signal.Missing;
    }
}
