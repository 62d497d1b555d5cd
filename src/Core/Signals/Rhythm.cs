using System.Runtime.CompilerServices;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures how many readings have passed since a feature was in the bottom quarter of its range, and in the top.</summary>
internal sealed class Rhythm
{
    /// <summary>A feature's range is taken over runs of this length, which hold a whole cycle of most machines.</summary>
    private const int RunLength = 256;

    /// <summary>The runs whose median gives the range. They span the kernel's usual window.</summary>
    private const int RunsKept = 8;

    /// <summary>A feature that has spent this share of a run at exactly its lowest value has a floor there.</summary>
    private const double RestingShare = 0.125;

    /// <summary>The typical run misses the rarer highs and lows, which lie up to this share of its range further out.</summary>
    private const double Fringe = 0.125;

    private readonly RecentRanges _ranges = new(RunLength, RunsKept);
    private Interval _range = Interval.Empty;
    private Interval _lines;
    private long _sinceLow;
    private long _sinceHigh;

    // Readings at exactly the bottom of the range, in the open run and in the one before.
    private int _rests;
    private int _restsBefore;

    /// <summary>What the feature keeps to in the ordinary course of things. Until a run is over, all that it has read.</summary>
    public Interval Range => _range.IsEmpty ? _ranges.Open : _range;

    public double Width => _range.Width;

    private bool HasFloor => _restsBefore > RestingShare * RunLength;

    public long Lasted(Signal signal) => signal == Signal.StaysHigh ? _sinceLow : _sinceHigh;

    public double Expected(Signal signal) => signal == Signal.StaysHigh ? _range.Low : _range.High;

    /// <summary>Whether a value is one that the feature does not have in the ordinary course of things.</summary>
    public bool IsOutOfRange(double value) => Range.Outside(value) > Fringe * Range.Width;

    /// <summary>Whether a value is the feature's exact floor, such as no flow.</summary>
    public bool IsRest(double value) => HasFloor && value == _range.Low;

    public void Measure(double value, SignalBars bars)
    {
        if (!_range.IsEmpty)
        {
            var (low, high) = (_sinceLow, _sinceHigh);
            _sinceLow = Count(low, high, value <= _lines.Low, Signal.StaysHigh, bars);
            _sinceHigh = Count(high, low, value >= _lines.High, Signal.StaysLow, bars);
        }
    }

    /// <summary>Starts the waits again, since nobody knows where a feature went while it was lost.</summary>
    public void Restart() => (_sinceLow, _sinceHigh) = (0, 0);

    public void Learn(double value)
    {
        _rests += !_range.IsEmpty && value == _range.Low ? 1 : 0;
        if (_ranges.Add(value))
        {
            (_restsBefore, _rests) = (_rests, 0);
            Summarise();
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _ranges.Exchange(ref state);
        state.Count(ref _sinceLow);
        state.Count(ref _sinceHigh);
        state.Count(ref _rests, int.MaxValue / 2);
        state.Count(ref _restsBefore, int.MaxValue / 2);
        Summarise();
    }

    // Only a whole cycle is learnt: one in which the feature has been to the other end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Count(long since, long sinceOther, bool isBack, Signal signal, SignalBars bars)
    {
        // Masks in place of branches, which noise would make unpredictable.
        var back = isBack ? -1L : 0;
        bars.Keep(signal, ((since + 1) & back & ((sinceOther - since) >> 63)) - 1);
        since = (since + 1) & ~back;
        bars.Weigh(signal, since);
        return since;
    }

    private void Summarise()
    {
        if (!_ranges.Closed.IsEmpty)
        {
            // A feature with an exact floor rests only on it: a small leak is no rest.
            _range = RecentRanges.Typical(_ranges.Closed);
            _lines = new(_range.Low + (HasFloor ? 0 : _range.Width / 4), _range.High - (_range.Width / 4));
        }
    }
}
