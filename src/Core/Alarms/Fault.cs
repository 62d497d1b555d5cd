using IdkS.Departures;
using IdkS.Episodes;
using IdkS.Settings;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>One feature's present run of evidence: what has been told of it, and whether it is being kept out of what is learnt.</summary>
/// <remarks>
/// While a fault is open it is not learnt, so it alarms again if it returns. After a bounded time the signals adapt to it, to stay alert.
/// That does not end it: its departures still know what was expected.
/// </remarks>
internal sealed class Fault(Sensor sensor)
{
    /// <summary>In readings. The steps of one move come this close together.</summary>
    private const int MoveLength = 40;

    /// <summary>In readings. A routine may take this long to settle.</summary>
    private const int RoutineLength = 100;

    /// <summary>A run ends after this many readings without evidence. By then a move has left the averages.</summary>
    private const int CalmReadings = 40;

    /// <summary>A move has held a level if over a share of it has stayed for some readings.</summary>
    private const double HeldShare = 0.5, HeldReadings = 40;

    /// <summary>The signals adapt after this many readings, which leaves the kernel's usual window with sound ones.</summary>
    private const int AdaptAfter = 1000;

    private readonly HoldOff _moves = new();
    private int _phase;

    // How many readings the stream had had when the run began, and at the latest fresh start within it.
    private long _began;
    private long _onset;

    // The learnt readings since it began, and the feature's readings since its last evidence.
    private long _age;
    private int _calm;

    // A bit for each signal that has passed its bar.
    private int _signals;
    private double _worst;

    // The strongest evidence that the stream's hold-off has let through, and the same of a loss.
    private double _told;
    private double _toldLoss;

    // The lasting evidence at the reading before.
    private double _lasting;

    // What was expected of its first move, how far that went, and for how many readings it has been held.
    private double _expected;
    private double _move;
    private long _held;

    // What the reading at hand has brought.
    private bool _hasEvidence;
    private bool _isWrong;
    private bool _isRising;
    private bool _isLost;

    private enum Phase
    {
        None,
        Adapted,
        Open,
    }

    public FeatureDepartures Departures { get; } = new(sensor);

    public bool Exists => _phase != (int)Phase.None;

    /// <summary>Whether it is open, and strong enough for the normal sensitivity. Only then is it kept out of what is learnt.</summary>
    public bool IsConfirmed => IsOpen && _worst > Thresholds.Normal;

    /// <summary>Whether the feature is going back to where the kernel, having adapted to its fault, may no longer know it.</summary>
    public bool IsReturning => Departures.IsReturningAfter(AdaptAfter);

    /// <inheritdoc cref="FeatureFault.Onset"/>
    public long Onset => _onset;

    /// <summary>A level that the reading followed last has shown to be held, for the feature's modes to learn.</summary>
    public (double From, double To, double Step, bool IsHabit)? HeldLevel { get; private set; }

    private bool IsOpen => _phase == (int)Phase.Open;

    public void BeginReading() => (_hasEvidence, _isWrong, _isRising, _isLost, HeldLevel) = (false, false, false, false, null);

    /// <summary>One fault raises many signals in turn. Only a fresh move or a loss is news, or the first evidence that is enough.</summary>
    public bool IsNews(in Finding finding, Examination reading)
    {
        var (evidence, told) = (finding.Evidence, finding.Signal.IsLoss ? _toldLoss : _told);
        bool FirstPasses(double threshold) => evidence > threshold && told <= threshold;
        return finding.Signal.IsSudden
            ? _moves.Admits(reading.Number, evidence)
            : told == 0 || FirstPasses(Thresholds.Normal) || FirstPasses(reading.Options.Threshold);
    }

    /// <summary>Takes evidence, whether or not it alarmed. News that was held back stays news.</summary>
    public void Note(in Finding finding, Examination reading)
    {
        var (signal, isStrong) = (finding.Signal, finding.Evidence > Thresholds.Normal);
        if (!Exists || (!IsOpen && finding.IsNews))
        {
            (_phase, _began, _onset, _age) = ((int)Phase.Open, reading.Number, reading.Number, 0);
            (_expected, _worst, _told, _move, _signals) = (finding.Expected, 0, 0, 0, 0);
        }
        else if (finding.IsNews && (signal.IsSudden || signal.IsLoss) && reading.Number - _onset > MoveLength)
        {
            _onset = reading.Number;
        }

        // A signal that only idles near its bar, as steady noise does, must not keep a fault of other signals from ending.
        _signals |= isStrong ? signal.Bit : 0;
        if (IsConfirmed && !signal.IsSudden && (_signals & signal.Bit) == 0)
        {
            return;
        }

        if (isStrong && IsOpen && finding is { IsBystander: false, IsFading: false })
        {
            Departures.Note(finding, reading, since: signal.IsSudden ? _onset : _began);
        }

        if (signal.IsMove && _move == 0 && IsOpen)
        {
            (_move, _held, _expected) = (finding.Deviation, 0, finding.Expected);
        }

        if (signal.IsSudden)
        {
            _moves.Note(reading.Number, finding.Evidence, MoveLength);
        }

        // An average that only falls is fading from a fault that is over.
        (_isWrong, _isRising) = (_isWrong || finding.IsNews || signal.IsSudden, sensor.Bars.Lasting >= _lasting);
        (_hasEvidence, _isLost) = (true, _isLost || signal.IsLoss);
        var told = finding.IsFading || (reading.Admitted is null && finding.IsNews && !signal.IsSudden) ? 0 : finding.Evidence;
        (_worst, _told) = (Math.Max(_worst, finding.Evidence), Math.Max(_told, told));
        _toldLoss = signal.IsLoss ? Math.Max(_toldLoss, told) : _toldLoss;
    }

    /// <summary>Takes the start of a routine. The lesser moves that come with it are then no news either.</summary>
    public void NoteRoutine(in Finding move, Examination reading) => _moves.Note(reading.Number, move.Evidence, RoutineLength);

    /// <summary>For when the feature is judged in another unit.</summary>
    public void ForgetMove() => _move = 0;

    /// <summary>Ends a reading. One that lacks the feature, and has no evidence about it, changes no run.</summary>
    public void Follow(Examination reading)
    {
        Departures.Follow(reading);
        if (!Exists || !(sensor.IsFresh || _hasEvidence || sensor.IsIgnored))
        {
            return;
        }

        var isHeld = FollowMove();
        (_calm, _lasting, _toldLoss) = (_hasEvidence || isHeld ? 0 : _calm + 1, sensor.Bars.Lasting, _isLost ? _toldLoss : 0);
        (_phase, _told, _move) = _calm >= CalmReadings ? ((int)Phase.None, 0, 0) : (_phase, _told, _move);
    }

    /// <summary>Lets the signals adapt, once the fault has lasted. A dead sensor is never learnt.</summary>
    public void Learn(Examination reading)
    {
        if (!IsOpen)
        {
            return;
        }

        // What has lasted for as long as the feature was known before it must be learnt, or little would be.
        var (history, first) = (reading.History, reading.Row - _age);
        if (_age++ < Math.Min(AdaptAfter, first - sensor.Feature.FirstRow) || _isLost || !sensor.IsFresh)
        {
            return;
        }

        if (IsConfirmed && _age > AdaptAfter && !Departures.IsOff && sensor.Judged != _expected)
        {
            Departures.Add(new(Quantity.Unseen, _began, _expected, sensor.Judged - _expected, usual: 0));
        }

        // A young stream has not shown all its modes yet.
        if (_age <= AdaptAfter && _move != 0)
        {
            HeldLevel = (_expected, sensor.Signals.Change.Level, _move, IsHabit: true);
        }

        (_phase, _move) = ((int)Phase.Adapted, 0);
        for (var row = Math.Max(history.Start, first); row <= reading.Row; row++)
        {
            history.Faulty[row] = false;
        }
    }

    /// <summary>What the latest reading says of one of the feature's faults.</summary>
    public Standing StandingOf(FeatureFault fault)
    {
        var byDefault = new Standing(sensor.IsJudged ? Condition.Ordinary : Condition.Unknown);
        if (sensor.IsIgnored)
        {
            return Standing.Ended(Outcome.Answered);
        }

        if (fault.Kind.IsLoss)
        {
            return _isLost || sensor.Signals.IsFreezing ? Standing.Showing(sensor.Feature.Last, sensor.Feature.Last) : byDefault;
        }

        // A departure knows at once that the feature is back, and an average only much later.
        var departed = Departures.StandingSince(fault.Onset);
        var isWrong = _began >= fault.Onset && (_isWrong || (_isRising && departed?.Condition != Condition.Recovering));
        return isWrong && departed?.Condition != Condition.Faulty ? new(Condition.Faulty) : departed ?? byDefault;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _moves.Exchange(ref state);
        state.Count(ref _phase, (int)Phase.Open);
        state.Count(ref _began);
        state.Count(ref _onset);
        state.Count(ref _age);
        state.Count(ref _calm, int.MaxValue / 2);
        state.Count(ref _held);
        state.Count(ref _signals, int.MaxValue / 2);
        Span<double> numbers = [_expected, _worst, _told, _toldLoss, _lasting, _move];
        state.Numbers(numbers);
        (_expected, _worst, _told, _toldLoss, _lasting, _move) = (numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
        Departures.Exchange(ref state);
    }

    /// <returns>Whether the feature is still where its first move took it, which is as good as evidence.</returns>
    private bool FollowMove()
    {
        bool IsThere(double value) => _move != 0 && (value - _expected) / _move > HeldShare && !sensor.IsIgnored;

        // The level is a median, which takes three readings to follow.
        var level = sensor.Signals.Change.Level;
        _move = IsThere(sensor.Judged) || IsThere(level) ? _move : 0;
        if (_move != 0 && ++_held == HeldReadings && IsConfirmed)
        {
            HeldLevel = (_expected, level, _move, IsHabit: false);
        }

        return IsThere(sensor.Judged);
    }
}
