using IdkS.Habits;
using IdkS.Settings;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>What is wrong with one feature at present, from the first evidence until the readings are ordinary again.</summary>
/// <remarks>
/// It remembers what was expected, so it knows that it goes on when the signals have got used to it, and a recovery for what it is.
/// While it is open it is not learnt, so it alarms again if it returns. After a bounded time it is accepted as the new normal.
/// </remarks>
internal sealed class Fault
{
    /// <summary>In readings. The steps of one move come this close together.</summary>
    private const int MoveHoldOff = 40;

    /// <summary>In readings. A routine may take this long to settle.</summary>
    private const int RoutineHoldOff = 100;

    private readonly HoldOff _moves = new();
    private int _condition;
    private long _began;
    private double _expected;
    private double _worst;

    // The strongest evidence that the stream's hold-off has let through, and the same of a loss.
    private double _told;
    private double _toldLoss;

    // A bit for each signal that has passed its bar.
    private int _signals;

    // The feature's readings since the last evidence, and the lasting evidence at the one before this.
    private int _calm;
    private double _lasting;

    // How far its first move took the feature, which is 0 once it is halfway back, and for how many readings that has been held.
    private double _move;
    private long _held;

    // What this reading has brought.
    private bool _hasEvidence;
    private bool _isWrong;
    private bool _isLost;

    public Condition Condition
    {
        get => (Condition)_condition;
        private set => _condition = (int)value;
    }

    public bool Exists => Condition != Condition.Ordinary;

    public bool IsOpen => Condition > Condition.Accepted;

    /// <summary>Whether it is open, and strong enough for the normal sensitivity. Only then is it kept out of what is learnt.</summary>
    public bool IsConfirmed => IsOpen && _worst > 1;

    /// <summary>A level that the reading followed last has shown to be held, for the feature's modes to learn.</summary>
    public (double From, double To, double Step, int Times)? HeldLevel { get; private set; }

    public long Began => _began;

    /// <summary>Whether a move brings the feature nearer to what was expected when the fault began.</summary>
    public bool IsRecovery(double from, double to) =>
        IsOpen && Math.Abs(from - _expected) - Math.Abs(to - _expected) > Tuning.WayBack * Math.Abs(_move);

    /// <summary>One fault raises many signals in turn. Only a fresh move or a loss is news, or the first evidence that is enough.</summary>
    public bool IsNews(in Finding finding, long row, double threshold)
    {
        var (evidence, told) = (finding.Evidence, finding.Signal.IsLoss ? _toldLoss : _told);
        return finding.Signal.IsSudden
            ? _moves.Admits(row, evidence)
            : told == 0 || (evidence > 1 && told <= 1) || (evidence > threshold && told <= threshold);
    }

    /// <summary>Takes evidence, whether or not it alarmed. News that was held back stays news.</summary>
    public void Note(in Finding finding, long row, bool isHeldBack)
    {
        if (!Exists || (!IsOpen && finding.IsNews))
        {
            (Condition, _began, _expected, _worst, _told, _move, _signals) = (Condition.Faulty, row, finding.Expected, 0, 0, 0, 0);
        }

        // A signal that only idles near its bar, as steady noise does, must not keep a fault of other signals from ending.
        _signals |= finding.Evidence > 1 ? finding.Signal.Bit : 0;
        if (IsConfirmed && !finding.Signal.IsSudden && (_signals & finding.Signal.Bit) == 0)
        {
            return;
        }

        if (finding.Signal.IsMove && _move == 0 && IsOpen)
        {
            (_move, _held, _expected) = (finding.Sensor.Judged - finding.Expected, 0, finding.Expected);
        }

        if (finding.Signal.IsSudden)
        {
            _moves.Note(row, finding.Evidence, MoveHoldOff);
        }

        // An average that only falls is fading from a fault that is over.
        _isWrong |= finding.IsNews || finding.Signal.IsSudden || finding.Sensor.Bars.Lasting >= _lasting;
        (_hasEvidence, _isLost) = (true, _isLost || finding.Signal.IsLoss);
        var told = isHeldBack && finding.IsNews && !finding.Signal.IsSudden ? 0 : finding.Evidence;
        (_worst, _told) = (Math.Max(_worst, finding.Evidence), Math.Max(_told, told));
        _toldLoss = finding.Signal.IsLoss ? Math.Max(_toldLoss, told) : _toldLoss;
    }

    /// <summary>Takes the start of a routine. The lesser moves that come with it are then no news either.</summary>
    public void NoteRoutine(in Finding move, long row) => _moves.Note(row, move.Evidence, RoutineHoldOff);

    /// <summary>For when the feature is judged in another unit.</summary>
    public void ForgetMove() => _move = 0;

    /// <summary>Ends a reading. One that lacks the feature, and has no evidence about it, changes nothing.</summary>
    /// <returns>Whether the fault has just been accepted.</returns>
    public bool Follow(Sensor sensor, long row)
    {
        HeldLevel = null;
        if (!Exists || (!sensor.IsFresh && !_hasEvidence && !sensor.IsIgnored))
        {
            return false;
        }

        var isAway = FollowMove(sensor);
        (_calm, _lasting, _toldLoss) = (_hasEvidence || isAway ? 0 : _calm + 1, sensor.Bars.Lasting, _isLost ? _toldLoss : 0);

        // What has lasted for as long as the feature was known before it is as normal as that was. A dead sensor never is.
        var isAccepted = IsOpen && !_isLost && row - _began >= Math.Min(Tuning.AcceptAfter, _began - sensor.Feature.FirstRow);
        if (isAccepted && _move != 0)
        {
            HeldLevel = (_expected, sensor.Signals.Change.Level, _move, Modes.TimesToHabit);
        }

        Condition = _calm >= Tuning.Recovery ? Condition.Ordinary
            : isAccepted || !IsOpen ? Condition.Accepted
            : _isWrong || isAway ? Condition.Faulty
            : Condition.Recovering;
        (_move, _told, _hasEvidence, _isWrong, _isLost) = (IsOpen ? _move : 0, Exists ? _told : 0, false, false, false);
        return isAccepted;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _moves.Exchange(ref state);
        state.Count(ref _condition, (int)Condition.Faulty);
        state.Count(ref _began);
        state.Count(ref _calm, int.MaxValue / 2);
        state.Count(ref _held);
        state.Count(ref _signals, int.MaxValue / 2);
        Span<double> numbers = [_expected, _worst, _told, _toldLoss, _lasting, _move];
        state.Numbers(numbers);
        (_expected, _worst, _told, _toldLoss, _lasting, _move) = (numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
    }

    /// <summary>Reads format 2 or 3. A fault that was known then stays known.</summary>
    public void Upgrade(ref StateReader state, long rows)
    {
        _moves.Exchange(ref state);
        Span<long> until = stackalloc long[4];
        foreach (ref var row in until)
        {
            row = state.Count(0, long.MaxValue);
        }

        var (isUnsettled, isUnwell) = (until[2] > rows, until[3] > rows);
        Condition = isUnsettled ? Condition.Accepted : Condition.Ordinary;
        (_told, _toldLoss) = (isUnsettled ? Tuning.Gross : 0, isUnsettled && isUnwell ? Tuning.Gross : 0);
    }

    /// <returns>Whether the feature is still where its move took it.</returns>
    private bool FollowMove(Sensor sensor)
    {
        bool IsAway(double value) => _move != 0 && (value - _expected) / _move > 0.5 && !sensor.IsIgnored;

        // The level is a median, which takes three readings to follow.
        var level = sensor.Signals.Change.Level;
        _move = IsAway(sensor.Judged) || IsAway(level) ? _move : 0;
        if (_move != 0 && ++_held == Tuning.Recovery && IsConfirmed)
        {
            HeldLevel = (_expected, level, _move, 1);
        }

        return IsAway(sensor.Judged);
    }
}
