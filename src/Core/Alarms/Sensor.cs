using IdkS.Habits;
using IdkS.Meaning;
using IdkS.Readings;
using IdkS.Signals;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>All that is known of one feature: what its values mean, its signals, its habits and its present fault.</summary>
internal sealed class Sensor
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
    private Interpretation _interpretation;

    public Sensor(Feature feature, int number) => (Feature, Number, Fault) = (feature, number, new(this));

    public Feature Feature { get; }

    /// <summary>The feature's place in the history.</summary>
    public int Number { get; }

    /// <summary>The type that a setting gives the feature, if any.</summary>
    public FeatureType? Setting { get; set; }

    public bool IsIgnored { get; set; }

    public FeatureType Type => _interpreter.Type;

    public FeatureSignals Signals { get; private set; } = new();

    public SignalBars Bars => Signals.Bars;

    public Routines Routines { get; } = new();

    public Modes Modes { get; private set; } = new();

    public Fault Fault { get; }

    public Aftermath Aftermath { get; } = new();

    /// <summary>Whether the latest reading had a value for it that is no measurement: an error code, or a counter's fall.</summary>
    public bool IsVoid => _isCode || _interpretation == Interpretation.Fell;

    /// <summary>Whether the latest reading had a measurement of it.</summary>
    public bool IsFresh { get; private set; }

    /// <summary>Whether it gave a new <see cref="Judged"/>. A late reading does not, nor a counter's first after a gap.</summary>
    public bool IsJudged => _interpretation == Interpretation.Judged;

    public double Judged => _interpreter.Judged;

    /// <summary>The least change in what is judged that means anything.</summary>
    public double Resolution
    {
        get
        {
            var step = Feature.Judged.Resolution.Step;
            var least = Feature.Derived is not null ? double.MaxNative(step, _interpreter.Slack)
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
        var (value, isPresent) = (Interpreter.Bounded(Feature.Last), Feature.IsIn(row));
        Fault.BeginReading();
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

        return IsFresh && moment.IsInOrder && Retype(history, clock, history.Latest);
    }

    /// <summary>Measures the signals of the row read last.</summary>
    public void Measure(History history, in Moment moment) =>
        Measure(history.Latest, IsFresh ? Interpreter.Bounded(Feature.Last) : double.NaN, _isRepeat, moment);

    /// <summary>Guesses the feature's type from the stored rows, and learns its signals from them.</summary>
    public void LearnStoredRows(History history, Clock clock)
    {
        for (var row = Math.Max(history.Start, Feature.FirstRow); row < history.End; row++)
        {
            _guesses.Take(Interpreter.Bounded(Feature.ValueAt(row)));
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
        var type = (int)Type;
        state.Count(ref type, (int)FeatureType.Angle);
        StateReader.Require(type == (int)FeatureType.Gauge == (Feature.Derived is null), "a feature's type does not fit its values");
        _interpreter = type == (int)Type ? _interpreter : new((FeatureType)type);
        _interpreter.Exchange(ref state);
        _guesses.Exchange(ref state);
        Signals.Exchange(ref state);
        Routines.Exchange(ref state);
        Modes.Exchange(ref state);
        Fault.Exchange(ref state);
        Aftermath.Exchange(ref state);
    }

    private bool IsCode(double value) => Setting != FeatureType.Gauge && _guesses.IsCode(value);

    private void Measure(long row, double value, bool repeated, Moment moment)
    {
        var isPresent = moment.IsInOrder && !double.IsNaN(value);
        Signals.Clear();
        if (isPresent)
        {
            Signals.MeasurePresence(repeated);
            moment = Signals.EndedLoss > 0 ? moment with { Order = Order.Restart } : moment;
        }
        else if (moment.IsInOrder)
        {
            Signals.MeasureAbsence();
        }

        _interpreter.Pass(moment);
        if (moment.Order == Order.Restart)
        {
            Signals.Change.Restart();
        }

        switch (_interpretation = isPresent ? _interpreter.Take(value, _guesses.Circle) : Interpretation.Skipped)
        {
            case Interpretation.Judged:
                Signals.Measure(Judged, moment.Time, Resolution, hasLevel: Type != FeatureType.Angle);
                break;
            case Interpretation.Fell:
                Signals.MeasureFall();
                break;
        }

        Feature.Derived?.Take(row, Judged);
        Feature.Derived?.Commit(row);
    }

    private void Relearn(History history, Clock clock, long end)
    {
        var (first, rewound) = (Math.Max(history.Start, Feature.FirstRow), clock.Rewound());
        (_interpreter, Signals, Modes) = (new(Setting ?? _guesses.Type), new() { Bars = { FeatureCount = Bars.FeatureCount } }, new());
        Fault.ForgetMove();
        Fault.Departures.Retype(isOwn: true);
        Feature.Derived = Type == FeatureType.Gauge ? null : new(Feature.Name, first, 0, history);
        for (var row = first; row < end; row++)
        {
            var value = Interpreter.Bounded(Feature.ValueAt(row));
            var (measured, repeated) = (Feature.IsIn(row) && !IsCode(value), row > first && Feature[row] == Feature[row - 1]);
            Measure(row, measured ? value : double.NaN, repeated, rewound.Place(history.TimeAt(row), sameValues: repeated));
            Signals.Learn(isInFault: false, isOff: false);
            Feature.Derived?.LearnResolution(first, row + 1);
        }

        if (end > first)
        {
            Feature.Derived?.Backfill(history.Start, end);
        }
    }
}
