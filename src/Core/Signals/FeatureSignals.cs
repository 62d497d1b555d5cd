using IdkS.Settings;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Signals;

/// <summary>Measures all the signals of one feature, from a single reading up to a week.</summary>
internal sealed class FeatureSignals
{
    // Longer memories take no readings until the level has shaken off a wild first one.
    private const int FirstReadings = 8;

    private readonly Band _band = new();
    private readonly Schedule _schedule = new();
    private double _falls;
    private double _misfit;
    private long _repeats;
    private long _absences;

    public Gauges Gauges { get; } = new(Signal.JumpUp, Signal.Relation);

    public Change Change { get; } = new();

    public Rhythm Rhythm { get; } = new();

    public bool IsMissing => _absences > Gauges.Bar(Signal.Missing);

    /// <summary>Whether the feature has now been absent for longer than it is by habit.</summary>
    public bool IsOverdue => _absences > Gauges.Reach(Signal.Missing);

    /// <summary>Whether the value has now repeated for longer than it does by habit.</summary>
    public bool IsFreezing => _repeats > Tuning.LeastWait && _repeats > Gauges.Reach(Signal.Stuck);

    /// <summary>Whether it holds one value, as a set-point does, and for no longer than it does by habit.</summary>
    public bool IsHeld => _repeats > Tuning.LeastWait && !IsFreezing;

    /// <summary>Whether the feature has just leapt far beyond its noise, and yet no further than it is known to.</summary>
    public bool HasLeaptAsBefore => Gauges.TopVote <= 1 && Change.Jump > Tuning.NoiseWidth * Gauges.Noise && Gauges.Noise > 0;

    /// <summary>Whether the feature has left its level at a stroke, and not by creeping.</summary>
    public bool HasShifted => Math.Abs(Change.Level - Change.Earlier) > Math.Max(Math.Abs(Change.Earlier - _band.Middle), Gauges.Noise);

    /// <summary>For how many readings a wait has gone on.</summary>
    public long Lasted(Signal signal) => signal switch
    {
        Signal.Stuck => _repeats,
        Signal.Missing => _absences,
        _ => Rhythm.Lasted(signal),
    };

    /// <summary>Takes a reading that lacks the feature.</summary>
    public void MeasureAbsence() => Gauges.Judge(Signal.Missing, ++_absences);

    /// <summary>Starts a reading that has the feature.</summary>
    /// <returns>Whether it ends a loss, so that the values before it say nothing of it.</returns>
    public bool MeasurePresence(bool repeated)
    {
        var endsLoss = _absences > Tuning.High * Gauges.Bar(Signal.Missing)
            || (!repeated && _repeats > Tuning.High * Gauges.Bar(Signal.Stuck));
        Gauges.Begin();
        Gauges.Learn(Signal.Missing, _absences);
        Gauges.Learn(Signal.Stuck, repeated ? -1 : _repeats);
        (_absences, _repeats) = (0, repeated ? _repeats + 1 : 0);
        Gauges.Judge(Signal.Stuck, _repeats);
        Gauges.IsAtRest = _repeats > Tuning.LeastWait;
        return endsLoss;
    }

    /// <summary>Takes what is judged of a reading: a gauge's value, a counter's rate or an angle's turn.</summary>
    public void Measure(double value, long time, double resolution, bool hasLevel)
    {
        // A counter's falls are summed as they fade, so that a loop of restarts stands out even where one restart is a habit.
        Gauges.Learn(Signal.Reset, 0);
        _falls = _falls < Tuning.FallFading / 2 ? 0 : _falls * (1 - Tuning.FallFading);
        Change.Measure(value, resolution, Gauges);
        if (!hasLevel)
        {
            return;
        }

        Rhythm.Measure(value, Gauges);
        if (Gauges.Readings > FirstReadings)
        {
            if (!_band.Range.IsEmpty)
            {
                Gauges.Measure(Signal.Drift, _band.Range.Widths(Change.Mean, resolution + Change.Noise));
            }

            _band.Learn(Change.Mean, Gauges.IsInFault);
            if (time != Moment.NoTime)
            {
                _schedule.Measure(Change.Level, time, resolution, Gauges);
            }
        }
    }

    /// <summary>Takes a reading in which a counter fell, and so had no rate.</summary>
    public void MeasureFall() => Gauges.Measure(Signal.Reset, ++_falls);

    /// <summary>Takes how far the feature is from what the others imply.</summary>
    public void MeasureMisfit(double misfit)
    {
        _misfit += (double.ClampNative(misfit, -Tuning.MostCounted, Tuning.MostCounted) - _misfit) * (1.0 / Tuning.RelationAverage);
        Gauges.Measure(Signal.Misfit, Math.Abs(misfit));
        Gauges.Measure(Signal.Relation, Math.Abs(_misfit));
    }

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
        var (noise, stays) = (Gauges.Noise, value > _band.Middle ? Signal.StaysHigh : Signal.StaysLow);
        if (Rhythm.Width < Tuning.NoiseWidth * noise)
        {
            return found.IsRhythm && Change.Noise < noise / Tuning.WideMargin ? Signal.Calm : Signal.Drift;
        }

        var waits = Gauges[stays];
        var isOverdue = waits.Blocks > 0 && Rhythm.Lasted(stays) > waits.Height && waits.Tail(1) < Tuning.SteadyTail;
        return found == Signal.Drift && isOverdue && !Rhythm.IsOutOfRange(value) ? stays : found;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Gauges.Exchange(ref state);
        ExchangeCourse(ref state);
        _band.ExchangeWithheld(ref state);
        state.Number(ref _misfit);
        state.Count(ref _repeats);
        state.Count(ref _absences);
    }

    /// <summary>Reads format 2 or 3, which had no relations.</summary>
    public void Upgrade(ref StateReader state)
    {
        Gauges.Exchange(ref state, Signal.JumpUp, Signal.Schedule);
        ExchangeCourse(ref state);
        Gauges.Exchange(ref state, Signal.Stuck, Signal.Missing);
        state.Count(ref _repeats, long.MaxValue / 4);
        state.Count(ref _absences, long.MaxValue / 4);
    }

    private void ExchangeCourse<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Change.Exchange(ref state);
        Rhythm.Exchange(ref state);
        _band.Exchange(ref state);
        _schedule.Exchange(ref state);
        state.Number(ref _falls);
    }
}
