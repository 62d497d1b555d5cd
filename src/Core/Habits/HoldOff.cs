using IdkS.State;

namespace IdkS.Habits;

/// <summary>Keeps one fault to one episode: after its first few readings, only worse evidence is news until it has died down.</summary>
internal sealed class HoldOff
{
    /// <summary>Evidence this many readings after the last, or sooner, belongs to the same episode.</summary>
    public const int EpisodeGap = 10;

    private double _peak;
    private long _until;
    private long _last;
    private int _alarms;
    private int _episodes;

    public bool IsActive(long row) => row < _until;

    public bool Admits(long row, double evidence) =>
        !IsActive(row)
        || evidence > Tune.Worse * _peak
        || (row - _last <= EpisodeGap ? _alarms is > 0 && _alarms < Tune.Repeats : evidence > Tune.Gross && _episodes < Tune.Episodes);

    /// <summary>Takes evidence that was over the threshold, whether or not it alarmed.</summary>
    public void Note(long row, double evidence, bool alarmed)
    {
        if (!IsActive(row))
        {
            (_peak, _alarms, _episodes) = (0, 0, 0);
        }

        _alarms = row - _last <= EpisodeGap ? _alarms : 0;
        _episodes = Math.Min(byte.MaxValue, _episodes + (alarmed && _alarms == 0 ? 1 : 0));
        _alarms = Math.Min(byte.MaxValue, _alarms + (alarmed ? 1 : 0));
        (_peak, _last) = (Math.Max(_peak, evidence), row);
        _until = Math.Max(_until, row + (long)(alarmed ? Tune.Hold : Tune.HoldOn));
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Number(ref _peak);
        state.Count(ref _until);
        state.Count(ref _last);
        state.Count(ref _alarms, byte.MaxValue);
        state.Count(ref _episodes, byte.MaxValue);
    }
}
