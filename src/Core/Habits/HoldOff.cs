using IdkS.Signals;
using IdkS.State;

namespace IdkS.Habits;

/// <summary>Keeps one fault to one episode: after its first few readings, only worse evidence is news until it has died down.</summary>
internal sealed class HoldOff
{
    /// <summary>Evidence this many readings after the last, or sooner, belongs to the same episode.</summary>
    public const int EpisodeGap = 10;

    /// <summary>A fault has died down after this many readings without evidence.</summary>
    public const int Length = Panel.BlockLength;

    /// <summary>Evidence so strong that it is worth saying a second time.</summary>
    public const double Gross = 6;

    private const double Worse = 1.25;
    private const int FirstAlarms = 3;

    // Evidence this many times stronger was garbage, of which a real fault is no aftermath.
    private const double Garbage = 1000;

    private double _peak;
    private long _until;
    private int _alarms;
    private int _episodes;

    /// <summary>The latest row that had evidence.</summary>
    public long LastRow => _until - Length;

    /// <param name="row">The row.</param>
    /// <param name="evidence">The evidence.</param>
    /// <param name="isFresh">Whether it comes from this very reading, and not from an average that the last one moved too.</param>
    public bool Admits(long row, double evidence, bool isFresh = true) =>
        row >= _until
        || evidence > Worse * _peak
        || (row - LastRow <= EpisodeGap
            ? isFresh && _alarms is > 0 and < FirstAlarms
            : _episodes < 2 && (evidence > Gross || evidence * Garbage < _peak));

    /// <summary>Takes evidence that was over the threshold, whether or not it alarmed.</summary>
    public void Note(long row, double evidence, bool alarmed)
    {
        (_peak, _episodes) = row < _until ? (_peak, _episodes) : (0, 0);
        _alarms = row - LastRow <= EpisodeGap ? _alarms : 0;
        if (alarmed)
        {
            _episodes = Math.Min(2, _episodes + (_alarms == 0 ? 1 : 0));
            _alarms = Math.Min(FirstAlarms, _alarms + 1);
        }

        (_peak, _until) = (Math.Clamp(evidence, _peak, StateWriter.LargestNumber), row + Length);
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Number(ref _peak);
        state.Count(ref _until);
        state.Count(ref _alarms, FirstAlarms);
        state.Count(ref _episodes, 2);
    }
}
