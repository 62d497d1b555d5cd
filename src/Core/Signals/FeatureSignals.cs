using IdkS.State;
using IdkS.Time;

namespace IdkS.Signals;

/// <summary>All the signals of one feature, from a single reading up to a week. Measuring follows its course, and learns nothing.</summary>
internal sealed class FeatureSignals
{
    /// <summary>A wait that has got this near its bar was a loss, so the values before it say nothing of the next.</summary>
    private const double LossShare = 0.75;

    /// <summary>Plain noise spans fewer of its own steps, so a narrower range has no cycle in it, and a longer jump is a leap.</summary>
    private const double NoiseWidth = 4.5;

    /// <summary>Noise that has fallen to this fraction of itself has died down.</summary>
    private const double CalmDivisor = 3;

    /// <summary>Waits whose peaks have a shorter tail than this are those of a regular cycle.</summary>
    private const double RegularTail = 0.3;

    /// <summary>The span of the average misfit. It outlasts a visit to a corner that the kernel hardly knows.</summary>
    private const int MisfitSpan = 32;

    /// <summary>The most that a reading counts for in the average misfit, so that one wild value breaks no relation.</summary>
    private const double MostMisfit = 4;

    // Longer memories take no readings until the level has shaken off a wild first one.
    private const int FirstReadings = 8;

    private readonly Band _band = new();
    private readonly Schedule _schedule = new();
    private double _falls;
    private double _misfit;
    private long _repeats;
    private long _absences;

    // What the reading at hand gives to learn.
    private bool _isPresent;
    private (double Value, long Time)? _level;

    public SignalBars Bars { get; } = new(Signal.JumpUp, Signal.Relation);

    public Change Change { get; } = new();

    public Rhythm Rhythm { get; } = new();

    public bool IsMissing => _absences > Bars.Bar(Signal.Missing);

    /// <summary>For how many readings the feature was missing or frozen, if the reading at hand ends that. Otherwise 0.</summary>
    public long EndedLoss { get; private set; }

    /// <summary>Whether the feature has now been absent for longer than it is by habit.</summary>
    public bool IsOverdue => _absences > Bars.Reach(Signal.Missing);

    /// <summary>Whether the value has now repeated for longer than it does by habit.</summary>
    public bool IsFreezing => _repeats > SignalRule.LeastWait && _repeats > Bars.Reach(Signal.Stuck);

    /// <summary>Whether it holds one value, as a set-point does, and for no longer than it does by habit.</summary>
    public bool IsHeld => _repeats > SignalRule.LeastWait && !IsFreezing;

    /// <summary>Whether the feature has just leapt far beyond its noise, and yet no further than it is known to.</summary>
    public bool HasLeaptAsBefore => Bars.TopVote <= 1 && Change.Jump > NoiseWidth * Bars.Noise && Bars.Noise > 0;

    /// <summary>The width of the feature's range, or 0 if that is plain noise.</summary>
    public double Wander => Rhythm.Range.Width > NoiseWidth * Bars.Noise ? Rhythm.Range.Width : 0;

    /// <summary>Whether the feature has left its level at a stroke, and not by creeping.</summary>
    public bool HasShifted => Math.Abs(Change.Level - Change.Earlier) > Math.Max(Math.Abs(Change.Earlier - _band.Middle), Bars.Noise);

    private static ReadOnlySpan<Signal> UnlearntAtRest =>
        [Signal.ShiftUp, Signal.ShiftDown, Signal.Drift, Signal.Calm, Signal.Schedule, Signal.Misfit, Signal.Relation];

    /// <summary>For how many readings a wait has gone on.</summary>
    public long Lasted(Signal signal) => signal switch
    {
        Signal.Stuck => _repeats,
        Signal.Missing => _absences,
        _ => Rhythm.Lasted(signal),
    };

    /// <summary>Starts a reading.</summary>
    public void Clear()
    {
        Bars.Clear();
        (_isPresent, _level, EndedLoss) = (false, null, 0);
    }

    /// <summary>Takes a reading that lacks the feature.</summary>
    public void MeasureAbsence() => Bars.Weigh(Signal.Missing, ++_absences);

    /// <summary>Takes a reading that has the feature.</summary>
    public void MeasurePresence(bool repeated)
    {
        var endsLoss = _absences > LossShare * Bars.Bar(Signal.Missing) || (!repeated && _repeats > LossShare * Bars.Bar(Signal.Stuck));
        EndedLoss = endsLoss ? Math.Max(_absences, _repeats) : 0;
        Bars.Keep(Signal.Missing, _absences);
        Bars.Keep(Signal.Stuck, repeated ? -1 : _repeats);
        (_isPresent, _absences, _repeats) = (true, 0, repeated ? _repeats + 1 : 0);
        Bars.Weigh(Signal.Stuck, _repeats);
        if (endsLoss)
        {
            Rhythm.Restart();
        }
    }

    /// <summary>Takes what is judged of a reading: a gauge's value, a counter's rate or an angle's turn.</summary>
    public void Measure(double value, long time, double resolution, bool hasLevel)
    {
        // A counter's falls are summed as they fade, so that a loop of restarts stands out even where one restart is a habit.
        Bars.Keep(Signal.Reset, 0);
        _falls = _falls < SignalRule.FallFading / 2 ? 0 : _falls * (1 - SignalRule.FallFading);
        Change.Measure(value, resolution, Bars);
        if (!hasLevel)
        {
            return;
        }

        _level = (value, time);
        Rhythm.Measure(value, Bars);
        if (!_band.Range.IsEmpty)
        {
            Bars.Measure(Signal.Drift, _band.Range.Widths(Change.Mean, resolution + Change.Noise));
        }

        if (time != Moment.NoTime)
        {
            _schedule.Measure(Change.Level, time, resolution, Bars);
        }
    }

    /// <summary>Learns the reading measured last.</summary>
    /// <param name="isInFault">Whether it is to be kept out of the band and the lasting signals' fences.</param>
    /// <param name="isOff">Whether the feature is not back from a fault, though the signals may have adapted.</param>
    public void Learn(bool isInFault, bool isOff)
    {
        if (!_isPresent)
        {
            return;
        }

        if (_level is var (value, time))
        {
            LearnLevel(value, time, isInFault, isOff);
        }

        // A dry week says nothing of how hard it rains.
        foreach (var signal in _repeats > SignalRule.LeastWait ? UnlearntAtRest : [])
        {
            Bars.Withhold(signal);
        }

        Bars.Learn();
        Bars.CloseFullBlock(isInFault);
    }

    /// <summary>Takes a reading in which a counter fell, and so had no rate.</summary>
    public void MeasureFall() => Bars.Measure(Signal.Reset, ++_falls);

    /// <summary>Takes how far the feature is from what the others imply.</summary>
    public void MeasureMisfit(double misfit)
    {
        _misfit += (double.ClampNative(misfit, -MostMisfit, MostMisfit) - _misfit) * (1.0 / MisfitSpan);
        Bars.Measure(Signal.Misfit, Math.Abs(misfit));
        Bars.Measure(Signal.Relation, Math.Abs(_misfit));
    }

    /// <inheritdoc cref="Schedule.UsualHours"/>
    public double[]? UsualHours() => _schedule.UsualHours();

    /// <summary>How far above the expected a signal finds the feature: its noise, its average, or else the value that was judged.</summary>
    public double Deviation(Signal signal, double value, double expected) => signal switch
    {
        Signal.Noisy => Change.Noise - Bars.Noise,
        Signal.Calm => Math.Min(0, Change.Noise - Math.Min(Bars.Noise, 1 / Bars[Signal.Calm].Typical)),
        Signal.Drift => Change.Mean - expected,
        _ => value - expected,
    };

    /// <summary>What the feature should have given, in the view of one of its own signals.</summary>
    public double Expected(Signal signal) => signal switch
    {
        Signal.ShiftUp or Signal.ShiftDown => Change.Earlier,
        Signal.Drift => _band.Middle,
        Signal.StaysHigh or Signal.StaysLow => Rhythm.Expected(signal),
        Signal.Schedule => _schedule.Expected,
        Signal.Noisy or Signal.Calm => Change.Mean,
        _ => Change.Before,
    };

    /// <summary>The signal that best describes a fault of level or rhythm, which need not be the one that found it.</summary>
    public Signal Describe(Signal found, double value)
    {
        // A cycle that stops moves the level too. And noise stops reaching the ends of its range when it moves, or dies down.
        var (noise, stays) = (Bars.Noise, value > _band.Middle ? Signal.StaysHigh : Signal.StaysLow);
        if (Rhythm.Width < NoiseWidth * noise)
        {
            return found.IsRhythm && Change.Noise < noise / CalmDivisor ? Signal.Calm : Signal.Drift;
        }

        var waits = Bars[stays];
        var isOverdue = waits.Blocks > 0 && Rhythm.Lasted(stays) > waits.Height && waits.Tail(1) < RegularTail;
        return found == Signal.Drift && isOverdue && !Rhythm.IsOutOfRange(value) ? stays : found;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Bars.Exchange(ref state);
        Change.Exchange(ref state);
        Rhythm.Exchange(ref state);
        _band.Exchange(ref state);
        _schedule.Exchange(ref state);
        state.Number(ref _falls);
        state.Number(ref _misfit);
        state.Count(ref _repeats);
        state.Count(ref _absences);
    }

    private void LearnLevel(double value, long time, bool isInFault, bool isOff)
    {
        Rhythm.Learn(value);
        if (Bars.Readings >= FirstReadings)
        {
            _band.Learn(Change.Mean, isInFault);
            if (time != Moment.NoTime)
            {
                _schedule.Learn(Change.Level, time, isOff);
            }
        }
    }
}
