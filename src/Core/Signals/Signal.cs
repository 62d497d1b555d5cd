namespace IdkS.Signals;

/// <summary>One way of being odd, measured at each reading as a number that is 0 or more.</summary>
internal enum Signal
{
    Rise,
    Fall,
    ShiftUp,
    ShiftDown,
    Reset,
    Drift,
    Noisy,
    Calm,
    StaysHigh,
    StaysLow,
    OffDay,
    OffWeek,
    Stuck,
    Missing,
    Novelty,
    LastingNovelty,
    Silence,
}

/// <summary>How a signal's fence is set.</summary>
/// <param name="Margin">How many times its highest peak the signal must reach.</param>
/// <param name="Depth">How many peaks it takes to make a habit.</param>
/// <param name="Floor">The least that a peak counts as, unless the signal is in the feature's own unit.</param>
/// <param name="Caution">How much the margin widens where the peaks disagree.</param>
internal readonly record struct SignalRule(double Margin, int Depth, double Floor = 0, double Caution = 0)
{
    public static SignalRule Of(Signal signal) => signal switch
    {
        Signal.Rise or Signal.Fall => new(Tune.JumpM, (int)Tune.JumpD),
        Signal.ShiftUp or Signal.ShiftDown => new(Tune.ShiftM, (int)Tune.ShiftD),
        Signal.Reset => new(1.5, 3, 0.02),
        Signal.Drift => new(Tune.DriftM, (int)Tune.DriftD, Tune.DriftF),
        Signal.Noisy => new(Tune.NoisyM, (int)Tune.NoisyD, 0, Tune.NoisyC),
        Signal.Calm => new(Tune.CalmM, (int)Tune.CalmD, 0, Tune.CalmC),
        Signal.StaysHigh or Signal.StaysLow => new(Tune.RhyM, (int)Tune.RhyD, Tune.RhyF, Tune.RhyC),
        Signal.OffDay => new(Tune.DayM, (int)Tune.DayD, Tune.DayF),
        Signal.OffWeek => new(Tune.WeekM, (int)Tune.WeekD, Tune.WeekF),
        Signal.Stuck => new(Tune.StuckM, (int)Tune.StuckD, Tune.StuckF, Tune.StuckC),
        Signal.Missing => new(3, 2, 8),
        Signal.Silence => new(3, 2),
        Signal.Novelty => new(Tune.NovM, (int)Tune.NovD, Tune.NovF),
        _ => new(Tune.LastM, (int)Tune.LastD, Tune.NovF),
    };
}
