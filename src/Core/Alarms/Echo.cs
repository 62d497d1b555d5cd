using IdkS.Settings;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>The signals of a feature that are high only in the wake of something ordinary, such as a start, a recovery or a gap.</summary>
internal sealed class Echo
{
    private int _signals;
    private long _until;

    /// <summary>The signals that follow any move.</summary>
    public static int OfMove { get; } = Signal.ShiftUp.Bit | Signal.ShiftDown.Bit | Signal.Drift.Bit | Signal.Novelty.Bit;

    public bool IsHeard(long row) => row < _until;

    public bool Has(Signal signal, long row) => IsHeard(row) && (_signals & signal.Bit) != 0;

    /// <summary>Makes some signals no news until they have died down.</summary>
    public void Start(long row, int signals) => (_signals, _until) = ((IsHeard(row) ? _signals : 0) | signals, row + Tuning.Recovery);

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _signals, int.MaxValue / 2);
        state.Count(ref _until);
    }
}
