using IdkS.Habits;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Tells which of one feature's findings are news: neither a habit, nor more of what has been said.</summary>
internal sealed class Screen
{
    private readonly Routines _routines = new();
    private readonly Switches _switches = new();
    private readonly HoldOff _holdOff = new();

    // The rows until which sudden findings are echoes of an ordinary event, and lasting ones of any event.
    private long _excusedUntil;
    private long _unsettledUntil;

    // The row in which the feature was last stuck or missing.
    private long _lastUnwell;

    /// <summary>Lets the feature jump now, as it may after a gap.</summary>
    public void Excuse(long row) => (_excusedUntil, _unsettledUntil) = (row + (long)Tune.Excused, row + (long)Tune.Settle);

    /// <summary>Learns a finding, whose signal has some size.</summary>
    public bool IsNews(in Finding finding, double size, in Occasion now)
    {
        var (row, over) = (now.Row, finding.Alone > now.Threshold);
        if (finding.IsSudden)
        {
            if ((finding.IsFirstMove || finding.Evidence > Tune.Learn) && (IsRoutine(finding, size, now) | IsSwitch(finding, row)))
            {
                Excuse(row);
                if (Tune.Widen > 0) { finding.Channel.Course.Widen(); }
            }

            _unsettledUntil = finding.Evidence > now.Threshold ? row + (long)Tune.Settle : _unsettledUntil;
            if (row < _excusedUntil && Tune.ExcuseHolds > 0 && finding.Evidence > now.Threshold) { _holdOff.Note(row, finding.Evidence, false); }
            return row >= _excusedUntil;
        }

        if (!over)
        {
            return false;
        }

        // A state is news as it begins. A sensor that sticks or falls silent is news even in the wake of another fault.
        var unwell = finding.Signal is Signal.Stuck or Signal.Missing;
        var begins = unwell ? row - _lastUnwell > Tune.Settle : row >= _unsettledUntil;
        (_unsettledUntil, _lastUnwell) = (row + (long)Tune.Settle, unwell ? row : _lastUnwell);
        return begins && !IsRoutine(finding, size, now);
    }

    public HoldOff HoldOff => _holdOff;

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _routines.Exchange(ref state);
        _switches.Exchange(ref state);
        _holdOff.Exchange(ref state);
        state.Count(ref _excusedUntil);
        state.Count(ref _unsettledUntil);
        state.Count(ref _lastUnwell);
    }

    private bool IsRoutine(in Finding finding, double size, in Occasion now) =>
        Tune.UseRoutines > 0 && now.Moment.Time != Time.Moment.NoTime && _routines.Explain(finding.Signal <= Signal.ShiftDown ? Signal.Rise : finding.Signal, size, now.Moment.Time);

    private bool IsSwitch(in Finding finding, long row) =>
        Tune.UseSwitches > 0 && finding.Signal is Signal.Rise or Signal.Fall && _switches.Explain(finding.Channel.Course.Before, finding.Channel.Judged, row);
}
