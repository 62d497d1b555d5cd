using System.Runtime.InteropServices;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>The lowest and highest value in each of the latest runs of some readings, newest first.</summary>
internal sealed class RecentRanges(int length, int capacity)
{
    // The first is still open. There is room for more as they come.
    private Interval[] _ranges = [Interval.Empty];
    private int _count;
    private int _filled;

    public Interval Open => _ranges[0];

    public ReadOnlySpan<Interval> Closed => _ranges.AsSpan(1, _count);

    /// <returns>Whether the value closed a run.</returns>
    public bool Add(double value)
    {
        _ranges[0] = _ranges[0].With(value);
        if (++_filled < length)
        {
            return false;
        }

        _count = Math.Min(capacity, _count + 1);
        MakeRoom();
        _ranges.AsSpan(0, _count).CopyTo(_ranges.AsSpan(1));
        (_ranges[0], _filled) = (Interval.Empty, 0);
        return true;
    }

    /// <summary>Takes values into the open run, which gets no longer by them.</summary>
    public void Widen(Interval range) => _ranges[0] = _ranges[0].With(range);

    public static Interval Span(ReadOnlySpan<Interval> ranges)
    {
        var all = Interval.Empty;
        foreach (var range in ranges)
        {
            all = all.With(range);
        }

        return all;
    }

    /// <summary>The median low and the median high, which a few wild runs do not move.</summary>
    public static Interval Typical(ReadOnlySpan<Interval> ranges)
    {
        Span<double> lows = stackalloc double[ranges.Length], highs = stackalloc double[ranges.Length];
        for (var index = 0; index < ranges.Length; index++)
        {
            (lows[index], highs[index]) = ranges[index];
        }

        lows.Sort();
        highs.Sort();
        return new(lows[ranges.Length / 2], highs[(ranges.Length - 1) / 2]);
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _count = state.Length(_count);
        state.Capped(ref _filled, length);
        MakeRoom();
        state.Numbers(MemoryMarshal.Cast<Interval, double>(_ranges.AsSpan(0, _count + 1)));
        _count = Math.Min(_count, capacity);
    }

    private void MakeRoom()
    {
        if (_ranges.Length <= _count)
        {
            Array.Resize(ref _ranges, Math.Max(_count, Math.Min(capacity, 4 * _count)) + 1);
        }
    }
}
