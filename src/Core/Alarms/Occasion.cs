using IdkS.Signals;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>The reading that is being judged, and the settings that it is judged under.</summary>
internal readonly record struct Occasion(long Row, Moment Moment, DetectorOptions Options, int Features, Part LeftOut)
{
    /// <summary>The evidence that an alarm takes.</summary>
    public double Threshold => Options.Sensitivity switch { Sensitivity.Low => 2, Sensitivity.High => 0.75, _ => 1 };

    public bool Heeds(Signal signal) => LeftOut != signal switch
    {
        Signal.Novelty => Part.Kernel,
        Signal.Rise or Signal.Fall or Signal.Reset => Part.Jumps,
        Signal.ShiftUp or Signal.ShiftDown => Part.Shifts,
        Signal.Level => Part.Level,
        Signal.Noisy or Signal.Calm => Part.Noise,
        Signal.StaysHigh or Signal.StaysLow => Part.Rhythm,
        Signal.Schedule => Part.Schedule,
        _ => Part.Health,
    };
}
