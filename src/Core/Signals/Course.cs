using IdkS.State;
using IdkS.Time;

namespace IdkS.Signals;

/// <summary>The signals of one feature's judged values, from a single reading up to a week.</summary>
internal sealed class Course
{
    // A counter's falls are summed as they fade, so that a loop of restarts stands out even where one restart is a habit.
    private const double FallsKept = 0.98;

    // The range of plain noise is less than this many of its steps.
    private const double NoiseWidth = 4.5;

    // Longer memories take no readings until the level has shaken off a wild first one.
    private const int FirstReadings = 8;

    private readonly Band _band = new();
    private readonly Schedule _schedule = new();
    private double _falls;

    public Panel Panel { get; } = new(Signal.Rise, Signal.Schedule);

    public Change Change { get; } = new();

    public Rhythm Rhythm { get; } = new();

    /// <summary>Whether the feature has left its level at a stroke, and not by creeping.</summary>
    public bool HasShifted =>
        Math.Abs(Change.Level - Change.Earlier) > Math.Max(Math.Abs(Change.Earlier - _band.Expected), 1.5 * Change.Noise);

    /// <summary>The signal that best describes a fault of level or rhythm, which need not be the one that found it.</summary>
    public Signal Describe(Signal found, double value)
    {
        // A cycle that stops moves the level too. And noise stops reaching the ends of its range when it moves, or dies down.
        var (noise, stays) = (Panel[Signal.Noisy].Ordinary, value > _band.Expected ? Signal.StaysHigh : Signal.StaysLow);
        if (Rhythm.Width < NoiseWidth * noise)
        {
            return found.IsRhythm && Change.Noise < noise / 3 ? Signal.Calm : Signal.Level;
        }

        var isOverdue = double.IsFinite(Panel.Bar(stays)) && Panel[stays].Tail(1) < 0.25 && Rhythm.Lasted(stays) > Panel[stays].Ordinary;
        return found == Signal.Level && isOverdue && !Rhythm.IsOutOfRange(value) ? stays : found;
    }

    public void Measure(double value, long time, double resolution)
    {
        Panel.Begin();
        Panel.Learn(Signal.Reset, 0);
        _falls = _falls < 0.01 ? 0 : _falls * FallsKept;
        Change.Measure(value, resolution, Panel);
        Rhythm.Measure(value, Panel);
        if (Panel.Readings > FirstReadings)
        {
            _band.Measure(Change.Mean, resolution + Change.Noise, Panel);
            if (time != Moment.NoTime)
            {
                _schedule.Measure(Change.Level, time, resolution, Panel);
            }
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
        Signal.Rise or Signal.Fall or Signal.Reset => Change.Before,
        Signal.Level => _band.Expected,
        Signal.StaysHigh or Signal.StaysLow => Rhythm.Expected(signal),
        Signal.Schedule => _schedule.Expected,
        Signal.Noisy or Signal.Calm => Change.Mean,
        _ => Change.Earlier,
    };

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Panel.Exchange(ref state);
        Change.Exchange(ref state);
        Rhythm.Exchange(ref state);
        _band.Exchange(ref state);
        _schedule.Exchange(ref state);
        state.Number(ref _falls);
    }
}
