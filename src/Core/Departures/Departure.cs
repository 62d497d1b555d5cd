using IdkS.Meaning;
using IdkS.State;

namespace IdkS.Departures;

/// <summary>That a feature has left what was expected of it. It remembers that, and so knows when the feature is back.</summary>
/// <remarks>
/// A reading is back if it has come at least halfway, and into the feature's usual range or near it. Readings vote by how far they are
/// from that line, so that neither noise nor a short dip ends a fault. Afterwards it lingers, to explain what its end looks like.
/// </remarks>
internal sealed class Departure
{
    /// <summary>Shares of the furthest that it has gone: a reading is never back beyond one, and always within the other.</summary>
    private const double MostShare = 0.5, LeastShare = 0.1;

    /// <summary>The votes that a departure starts with, and the most that it gathers. A reading that is wholly back takes one.</summary>
    private const double FirstVotes = 8, MostVotes = 40;

    /// <summary>The most that one reading counts for. It is more than 1, so that a cycle is judged by its mean.</summary>
    private const double MostVotesOfReading = 4;

    /// <summary>A feature that wanders may dip for hours by itself, unless its fault is over this many times as wide as that.</summary>
    private const double ClearWidths = 5;

    /// <summary>It must then stay back for this share of the fault's first day.</summary>
    private const double DoubtfulShare = 0.5, DoubtfulSeconds = 24 * 3600;

    /// <summary>A reading that undoes this share at a stroke is a step back, which leaves only so many votes to be undone.</summary>
    private const double StepBackShare = 0.5, VotesAfterStep = 20;

    /// <summary>The feature's normal may have moved meanwhile, so it then has this many times the room.</summary>
    private const double RoomAfterStep = 3;

    /// <summary>It lingers for twice the readings that it lasted, or until the signals have forgotten it in any case.</summary>
    private const int LingerFactor = 2, LongestLinger = 2048;

    private int _quantity;
    private int _isUp;
    private int _isWait;
    private long _began;
    private long _readings;
    private long _lingered;
    private double _seconds;
    private double _normal;
    private double _usual;
    private double _wander;
    private double _furthest;
    private double _previous;
    private double _votes = FirstVotes;
    private double _mostVotes = MostVotes;

    public Departure()
    {
    }

    /// <param name="quantity">What has left.</param>
    /// <param name="began">How many readings the stream had had before.</param>
    /// <param name="normal">What it should be, above the baseline.</param>
    /// <param name="deviation">How far it is from that.</param>
    /// <param name="usual">How far it may be that way in the ordinary course of things.</param>
    public Departure(Quantity quantity, long began, double normal, double deviation, double usual)
    {
        (_quantity, _isUp, _began) = ((int)quantity, deviation > 0 ? 1 : 0, began);
        (_normal, _usual) = (Interpreter.Bounded(normal), Interpreter.Bounded(usual));

        // One reading may be garbage, beside which any other would seem to be back.
        _previous = _furthest = Interpreter.Bounded(Math.Min(Math.Abs(deviation), _usual > 0 ? _usual / LeastShare : double.MaxValue));
    }

    public Baseline Baseline { get; init; } = new();

    /// <summary>The width of the feature's range, if that is more than noise.</summary>
    public double Wander
    {
        init => _wander = Interpreter.Bounded(value);
    }

    /// <summary>Whether a cycle has failed to reach its normal, so that one reading there ends the fault.</summary>
    public bool IsWait
    {
        init => _isWait = value ? 1 : 0;
    }

    public Quantity Quantity => (Quantity)_quantity;

    /// <summary>1 if it went up, and -1 if down.</summary>
    public int Way => (2 * _isUp) - 1;

    public long Began => _began;

    /// <summary>How long it has lasted, in seconds and in readings.</summary>
    public (double Seconds, long Readings) Age => (_seconds, _readings);

    public double Normal => _normal;

    public double Furthest => _furthest;

    public bool IsOver => _votes <= 0;

    public bool IsSpent => _lingered >= Math.Min(LongestLinger, LingerFactor * _readings);

    /// <summary>Whether the feature is at least halfway back.</summary>
    public bool IsReturning => IsOver || _previous < MostShare * _furthest;

    /// <summary>How far off a reading can be, and yet be back.</summary>
    public double Tolerance => Math.Max(Math.Min(_usual, MostShare * _furthest), Math.Max(LeastShare * _furthest, 1e-30));

    /// <summary>Whether the latest reading could tell, and if it was off, what it was and should have been.</summary>
    public bool WasSeen { get; private set; }

    public (double Value, double Expected)? Shown { get; private set; }

    /// <summary>How far a value is off, the way that the departure went.</summary>
    public double Distance(double value, double baseline) => Interpreter.Bounded(Way * (value - baseline - _normal));

    /// <summary>Starts a reading, which may say nothing of it.</summary>
    public void Pass(double seconds)
    {
        (_seconds, WasSeen, Shown) = (_seconds + seconds, false, null);
        (_readings, _lingered) = IsOver ? (_readings, _lingered + 1) : (_readings + 1, 0);
    }

    public void Follow(double value, double baseline)
    {
        var distance = Distance(value, baseline);
        if (_readings > FirstVotes && _previous - distance > StepBackShare * _furthest && distance <= RoomAfterStep * Tolerance)
        {
            (_votes, _usual) = (Math.Min(_votes, VotesAfterStep), Math.Max(_usual, Math.Min(RoomAfterStep * _usual, _furthest)));
        }

        // It takes two readings to say how far it has gone, so that a spike on top does not.
        var (steady, expected) = (Math.Min(distance, _previous), baseline + _normal);
        (_previous, _furthest, WasSeen) = (distance, Math.Max(_furthest, steady), true);
        _mostVotes += steady > Tolerance && _furthest < ClearWidths * _wander && _seconds < DoubtfulSeconds ? DoubtfulShare : 0;
        var vote = Math.Clamp((distance / Tolerance) - 1, -MostVotesOfReading, MostVotesOfReading);
        _votes = _isWait == 1 && vote <= 0 ? 0 : Math.Min(_mostVotes, _votes + vote);
        Shown = steady > Tolerance ? (steady == distance ? value : expected + (Way * steady), expected) : null;
    }

    /// <summary>For one that is <see cref="Quantity.Unseen"/>.</summary>
    public void End() => _votes = 0;

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _quantity, (int)Quantity.Unseen);
        state.Count(ref _isUp, 1);
        state.Count(ref _isWait, 1);
        state.Count(ref _began);
        state.Count(ref _readings);
        state.Count(ref _lingered);
        state.Number(ref _seconds);
        state.Number(ref _normal);
        state.Number(ref _usual);
        state.Number(ref _wander);
        state.Number(ref _furthest);
        state.Number(ref _previous);
        state.Number(ref _votes);
        state.Number(ref _mostVotes);
        Baseline.Exchange(ref state);
    }
}
