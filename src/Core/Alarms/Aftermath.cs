using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>The signals of a feature that are high only in the wake of something ordinary, such as a start, a recovery or a gap.</summary>
internal sealed class Aftermath
{
    /// <summary>In readings. By then a move has left the averages.</summary>
    private const int Length = 40;

    private int _signals;
    private long _until;

    /// <summary>The signals that follow any move.</summary>
    public static int OfMove { get; } = Signal.ShiftUp.Bit | Signal.ShiftDown.Bit | Signal.Drift.Bit | Signal.Novelty.Bit;

    public bool Lasts(long reading) => reading < _until;

    public bool Has(Signal signal, long reading) => Lasts(reading) && (_signals & signal.Bit) != 0;

    /// <summary>Makes some signals no news until they have died down.</summary>
    public void Start(long reading, int signals) =>
        (_signals, _until) = ((Lasts(reading) ? _signals : 0) | signals, reading + Length);

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _signals, int.MaxValue / 2);
        state.Count(ref _until);
    }
}
