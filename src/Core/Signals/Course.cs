using IdkS.State;
using IdkS.Time;

namespace IdkS.Signals;

/// <summary>The signals of one feature's judged values, from a single reading up to a week.</summary>
internal sealed class Course
{
    // A counter's falls are summed with this decay, so that a loop of restarts stands out even where one restart is a habit.
    private const double FallsKept = 0.98;

    private readonly Change _change = new();
    private readonly Drift _drift = new();
    private readonly Rhythm _rhythm = new();
    private readonly Schedule _schedule = new();
    private double _falls;

    public Panel Panel { get; } = new(Signal.Rise, Signal.OffWeek);

    public Rhythm Rhythm => _rhythm;

    /// <summary>The level before the latest value.</summary>
    public double Before => _change.Before;

    public double Noise => _change.NoiseBefore;

    public void Widen() => _change.Widen();

    public void Measure(double value, long time, double resolution)
    {
        Panel.Begin();
        Panel.Learn(Signal.Reset, 0);
        _falls = _falls < 0.01 ? 0 : _falls * FallsKept;
        _change.Measure(value, resolution, Panel);
        _rhythm.Measure(value, Panel);
        if (_change.IsSlowLevelNew)
        {
            _drift.Measure(_change.SlowLevel, resolution, Panel);
        }

        if (time != Moment.NoTime && Panel.Readings > 8)
        {
            _schedule.Measure(_change.Level, time, resolution, Panel);
        }
    }

    /// <summary>Takes a reading in which a counter fell, and so had no rate.</summary>
    public void MeasureFall()
    {
        Panel.Begin();
        Panel.Measure(Signal.Reset, ++_falls);
    }

    /// <summary>What the feature should have given, in one signal's view.</summary>
    public double Expected(Signal signal) => signal switch
    {
        Signal.Rise or Signal.Fall => _change.Before,
        Signal.Drift => _drift.Expected,
        Signal.StaysHigh or Signal.StaysLow => _rhythm.Expected(signal),
        Signal.OffDay or Signal.OffWeek => _schedule.Expected,
        _ => _change.SlowLevel,
    };

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Panel.Exchange(ref state);
        _change.Exchange(ref state);
        _drift.Exchange(ref state);
        _rhythm.Exchange(ref state);
        _schedule.Exchange(ref state);
        state.Number(ref _falls);
    }
}
