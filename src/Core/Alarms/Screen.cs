using IdkS.Habits;
using IdkS.Signals;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Tells which of one feature's findings are news: neither a habit, nor the aftermath of something earlier.</summary>
internal sealed class Screen
{
    private readonly Routines _routines = new();
    private readonly Switches _switches = new();

    private long _lastHabit;

    // The kernel forgets a rare state that the fence of the jumps remembers.
    private long _kernelMutedUntil;

    // The rows until which a state is the echo of something else, and ill health is already known.
    private long _unsettledUntil;
    private long _unwellUntil;

    public HoldOff HoldOff { get; } = new();

    /// <summary>Makes what builds up in the next readings no news, as after a gap.</summary>
    public void Unsettle(long row) => _unsettledUntil = row + HoldOff.Length;

    /// <summary>Learns a finding, and tells whether it is news.</summary>
    public bool IsNews(in Finding finding, in Occasion now) =>
        finding.Signal == Signal.Silence ? !IsRoutine(finding, now)
        : finding.Signal.IsEvent ? IsNewEvent(finding, now)
        : finding.Alone > now.Threshold && IsNewState(finding, now);

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _routines.Exchange(ref state);
        _switches.Exchange(ref state);
        HoldOff.Exchange(ref state);
        state.Count(ref _lastHabit);
        state.Count(ref _kernelMutedUntil);
        state.Count(ref _unsettledUntil);
        state.Count(ref _unwellUntil);
    }

    private bool IsNewEvent(in Finding finding, in Occasion now)
    {
        var isLearnt = finding.IsFarOut || finding.Evidence > Math.Min(1, now.Threshold);
        var isHabit = isLearnt && (IsRoutine(finding, now) | IsSwitch(finding, now));
        _lastHabit = isHabit ? now.Row : _lastHabit;
        _kernelMutedUntil = isHabit || finding.IsKnownLeap ? now.Row + HoldOff.EpisodeGap : _kernelMutedUntil;
        var isNews = finding.Signal == Signal.Novelty ? now.Row >= _kernelMutedUntil : !isHabit && !EchoesHabit(finding.Signal, now.Row);
        if (finding.Evidence > now.Threshold && isNews)
        {
            Unsettle(now.Row);
        }
        else if (finding.Evidence > now.Threshold)
        {
            HoldOff.Note(now.Row, finding.Evidence, alarmed: false);
        }

        return isNews;
    }

    // An ordinary event moves the slower signals too. But another jump is an event of its own, and so is one at the wrong time.
    private bool EchoesHabit(Signal signal, long row) => _lastHabit > 0 && row - _lastHabit < signal switch
    {
        Signal.Level or Signal.Noisy or Signal.Calm => HoldOff.Length,
        Signal.ShiftUp or Signal.ShiftDown => HoldOff.EpisodeGap,
        _ => 0,
    };

    // A state is news as it begins. A sensor that sticks or drops out is news even in the wake of another fault.
    private bool IsNewState(in Finding finding, in Occasion now)
    {
        var (signal, row) = (finding.Signal, now.Row);
        var begins = row >= (signal.IsHealth ? _unwellUntil : _unsettledUntil);
        if (signal.IsRhythm)
        {
            begins &= row - finding.Channel.Course.Rhythm.Lasted(signal) > Math.Max(HoldOff.LastRow, _unwellUntil - HoldOff.Length);
        }

        Unsettle(row);
        _unwellUntil = signal.IsHealth ? _unsettledUntil : _unwellUntil;
        return begins && !EchoesHabit(signal, row) && !IsRoutine(finding, now);
    }

    // A figure that changes only at its hour, such as yesterday's total, may go either way and by any amount.
    private bool IsRoutine(in Finding finding, in Occasion now) =>
        now.Moment.Time != Moment.NoTime && now.LeftOut != Part.Routines
        && _routines.Explain(finding.Signal.IsMove ? Signal.Rise : finding.Signal, finding.IsFromRest ? 1 : finding.Size, now.Moment.Time);

    private bool IsSwitch(in Finding finding, in Occasion now) =>
        finding.Signal.IsJump && now.LeftOut != Part.Switches
        && _switches.Explain(finding.Channel.Course.Change.Before, finding.Channel.Judged, now.Row);
}
