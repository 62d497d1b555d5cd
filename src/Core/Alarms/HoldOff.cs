using IdkS.Settings;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Keeps one fault to a few alarms: until evidence has died down for some readings, only stronger evidence is news.</summary>
/// <remarks>It notes the same evidence at every sensitivity. So a higher one raises every alarm that a lower one does.</remarks>
internal sealed class HoldOff
{
    private double _worst;
    private long _until;
    private long _worstRow;
    private int _repeats;

    public bool Admits(long row, double evidence) =>
        IsNews(row, evidence) || (row - _worstRow <= Tuning.EpisodeGap && _repeats < Tuning.FirstAlarms);

    public void Note(long row, double evidence, int length)
    {
        // A reading counts once, however many of its signals are noted.
        var repeats = Math.Min(Tuning.FirstAlarms, _repeats + (_until == row + length ? 0 : 1));
        (_worst, _worstRow, _repeats) = IsNews(row, evidence) ? (evidence, row, 1) : (_worst, _worstRow, repeats);
        _until = Math.Max(_until, row + length);
    }

    /// <remarks>Formats 2 and 3 have small counts in place of the last two, which allow no repeats.</remarks>
    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Number(ref _worst);
        state.Count(ref _until);
        state.Count(ref _worstRow);
        state.Count(ref _repeats, Tuning.FirstAlarms);
    }

    private bool IsNews(long row, double evidence) =>
        row >= _until
        || evidence > Tuning.Worse * _worst
        || (evidence > 1 && _worst <= 1)
        || (evidence > Tuning.Low && _worst <= Tuning.Low)
        || (evidence > 1 && evidence * Tuning.Garbage < _worst && row - _worstRow > Tuning.EpisodeGap);
}
