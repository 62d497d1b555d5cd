using IdkS.Habits;
using IdkS.Meaning;
using IdkS.Readings;
using IdkS.Signals;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>All that is known of one feature: what its values mean, its signals, its habits and its present fault.</summary>
internal sealed class Sensor(Feature feature, int number)
{
    public const int ApproximateBytes = 9000;

    /// <summary>A step of more than this many usual movements is a leap to an error code, and no resolution.</summary>
    private const double MostMovementsInStep = 8;

    /// <summary>A feature that rests, as a rain gauge does, may start by this many steps at once.</summary>
    private const double StepsFromRest = 3;

    private readonly Guesses _guesses = new();
    private Interpreter _interpreter = new(FeatureType.Gauge);

    // What the reading at hand is.
    private bool _isRepeat;
    private bool _isCode;
    private bool _hasFallen;

    public Feature Feature => feature;

    /// <summary>The feature's place in the history.</summary>
    public int Number => number;

    /// <summary>The type that a setting gives the feature, if any.</summary>
    public FeatureType? Setting { get; set; }

    public bool IsIgnored { get; set; }

    public FeatureType Type => _interpreter.Type;

    public FeatureSignals Signals { get; private set; } = new();

    public SignalBars Bars => Signals.Bars;

    public Routines Routines { get; } = new();

    public Modes Modes { get; private set; } = new();

    public Fault Fault { get; } = new();

    public Aftermath Aftermath { get; } = new();

    /// <summary>Whether the latest reading had a value for it that is no measurement: an error code, or a counter's fall.</summary>
    public bool IsVoid => _isCode || _hasFallen;

    /// <summary>Whether the latest reading had a measurement of it.</summary>
    public bool IsFresh { get; private set; }

    public double Judged => _interpreter.Judged;

    /// <summary>The least change in what is judged that means anything.</summary>
    public double Resolution
    {
        get
        {
            var step = feature.Judged.Resolution.Step;
            var least = feature.Derived is not null ? double.MaxNative(step, _interpreter.Slack)
                : step <= MostMovementsInStep * _guesses.Movement ? step : 0;
            var startsBySteps = Bars.LargestJumpFromRest > Readings.Resolution.Tolerance * step;
            return startsBySteps ? Math.Max(least, Math.Min(Bars.LargestJumpFromRest, StepsFromRest * step)) : least;
        }
    }

    /// <summary>What the feature would have read, had it given this to judge.</summary>
    public double ValueFor(double judged) => _interpreter.ValueFor(judged, _guesses.Circle);

    /// <summary>Takes the history's newest row.</summary>
    public void Read(long row, in Moment moment)
    {
        var (value, isPresent) = (Interpreter.Bounded(feature.Last), feature.LastRow == row);
        _isCode = isPresent && IsCode(value);
        (IsFresh, _isRepeat) = (isPresent && !_isCode, value == _guesses.Previous);
        if (moment.IsInOrder && IsFresh)
        {
            _guesses.Take(value);
        }
    }

    /// <summary>Learns the feature's type and error codes from the row read last.</summary>
    /// <returns>Whether its type has changed, and with it what the kernel is to see.</returns>
    public bool LearnMeaning(History history, Clock clock, in Moment moment)
    {
        if (IsFresh && moment.Order == Order.Next)
        {
            _guesses.Learn();
        }

        return IsFresh && moment.IsInOrder && Retype(history, clock, history.End - 1);
    }

    /// <summary>Measures the signals of the row read last.</summary>
    public void Measure(History history, in Moment moment) =>
        Measure(history.End - 1, IsFresh ? Interpreter.Bounded(feature.Last) : double.NaN, _isRepeat, moment, history.Start, Fault.IsConfirmed);

    /// <summary>Guesses the feature's type from the stored rows, and learns its signals from them.</summary>
    public void CatchUp(History history, Clock clock)
    {
        for (var row = Math.Max(history.Start, feature.FirstRow); row < history.End; row++)
        {
            _guesses.Take(Interpreter.Bounded(feature.ValueAt(row)));
            _guesses.Learn();
        }

        Relearn(history, clock, history.End);
    }

    /// <summary>Learns the rows before one again, if the feature's type is no longer what it was.</summary>
    public bool Retype(History history, Clock clock, long end)
    {
        var changed = (Setting ?? _guesses.Type) != Type;
        if (changed)
        {
            Relearn(history, clock, end);
        }

        return changed;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        ExchangeMeaning(ref state);
        Signals.Exchange(ref state);
        Routines.Exchange(ref state);
        Modes.Exchange(ref state);
        Fault.Exchange(ref state);
        Aftermath.Exchange(ref state);
    }

    /// <summary>Reads format 2 or 3.</summary>
    public void Upgrade(ref StateReader state, long rows)
    {
        ExchangeMeaning(ref state);
        Signals.Upgrade(ref state);
        Routines.Upgrade(ref state);
        Modes.Upgrade(ref state);
        Fault.Upgrade(ref state, rows);
    }

    private void ExchangeMeaning<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var type = (int)Type;
        state.Count(ref type, (int)FeatureType.Angle);
        StateReader.Require(type == (int)FeatureType.Gauge == (feature.Derived is null), "a feature's type does not fit its values");
        _interpreter = type == (int)Type ? _interpreter : new((FeatureType)type);
        _interpreter.Exchange(ref state);
        _guesses.Exchange(ref state);
    }

    private bool IsCode(double value) => Setting != FeatureType.Gauge && _guesses.IsCode(value);

    private void Measure(long row, double value, bool repeated, Moment moment, long start, bool isInFault)
    {
        var isPresent = moment.IsInOrder && !double.IsNaN(value);
        Signals.Clear();
        _hasFallen = false;
        if (isPresent && Signals.MeasurePresence(repeated))
        {
            moment = moment with { Order = Order.Restart };
        }
        else if (!isPresent && moment.IsInOrder)
        {
            Signals.MeasureAbsence();
        }

        _interpreter.Pass(moment);
        if (moment.Order == Order.Restart)
        {
            Signals.Change.Restart();
        }

        switch (isPresent ? _interpreter.Take(value, _guesses.Circle) : Outcome.Skipped)
        {
            case Outcome.Judged:
                Signals.Measure(Judged, moment.Time, Resolution, hasLevel: Type != FeatureType.Angle);
                break;
            case Outcome.Fell:
                Signals.MeasureFall();
                _hasFallen = true;
                break;
        }

        Signals.LearnLevel(isInFault);
        Signals.MeasureSchedule();
        feature.Derived?.Take(row, Judged);
        feature.Derived?.Commit(row, start);
    }

    private void Relearn(History history, Clock clock, long end)
    {
        var (first, rewound) = (Math.Max(history.Start, feature.FirstRow), clock.Rewound());
        (_interpreter, Signals, Modes) = (new(Setting ?? _guesses.Type), new() { Bars = { FeatureCount = Bars.FeatureCount } }, new());
        Fault.ForgetMove();
        feature.Derived = Type == FeatureType.Gauge ? null : new(feature.Name, first, 0, history);
        for (var row = first; row < end; row++)
        {
            var value = Interpreter.Bounded(feature.ValueAt(row));
            var (measured, repeated) = (feature.IsIn(row) && !IsCode(value), row > first && feature[row] == feature[row - 1]);
            Measure(row, measured ? value : double.NaN, repeated, rewound.Place(history.TimeAt(row), sameValues: repeated), first, false);
            Signals.LearnBars(isInFault: false);
        }

        if (end > first)
        {
            feature.Derived?.Backfill(history.Start, end);
        }
    }
}
