using IdkS.Settings;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Keeps one fault to a few alarms: until evidence has died down for some readings, only stronger evidence is news.</summary>
/// <remarks>It notes the same evidence at every sensitivity. So a higher one raises every alarm that a lower one does.</remarks>
internal sealed class HoldOff
{
    /// <summary>The readings of a move that may alarm, so that a short burst is marked whole.</summary>
    private const int FirstAlarms = 3;

    /// <summary>In readings. What follows the worst evidence this closely is the same burst.</summary>
    private const int BurstLength = 10;

    /// <summary>Evidence this many times the worst so far is news even in its wake, so that a chance alarm hides no true one.</summary>
    private const double Worse = 1.5;

    /// <summary>Evidence this many times stronger was garbage, of which a real fault is no aftermath.</summary>
    private const double Garbage = 1000;

    private double _worst;
    private long _until;
    private long _worstAt;
    private int _repeats;

    public bool Admits(long reading, double evidence) =>
        IsNews(reading, evidence) || (reading - _worstAt <= BurstLength && _repeats < FirstAlarms);

    public void Note(long reading, double evidence, int length)
    {
        // A reading counts once, however many of its signals are noted.
        var repeats = Math.Min(FirstAlarms, _repeats + (_until == reading + length ? 0 : 1));
        (_worst, _worstAt, _repeats) = IsNews(reading, evidence) ? (evidence, reading, 1) : (_worst, _worstAt, repeats);
        _until = Math.Max(_until, reading + length);
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Number(ref _worst);
        state.Count(ref _until);
        state.Count(ref _worstAt);
        state.Capped(ref _repeats, FirstAlarms);
    }

    private bool IsNews(long reading, double evidence) =>
        reading >= _until
        || evidence > Worse * _worst
        || (evidence > Thresholds.Normal && _worst <= Thresholds.Normal)
        || (evidence > Thresholds.Low && _worst <= Thresholds.Low)
        || (evidence > Thresholds.Normal && evidence * Garbage < _worst && reading - _worstAt > BurstLength);
}
