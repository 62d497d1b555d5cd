using IdkS.State;

namespace IdkS.Signals;

/// <summary>Learns how high one signal gets, from its highest peaks in the latest blocks of readings.</summary>
/// <param name="depth">What this many blocks reach is ordinary. So a few incidents hide no later one, and a habit is quiet.</param>
internal sealed class Fence(int depth)
{
    /// <summary>A move that this many blocks reach is a habit. Rarer ones are incidents, which must not hide each other.</summary>
    public const int Often = 20;

    /// <summary>Two weeks at a reading a minute, so that a weekly event is seen twice.</summary>
    private const int BlocksKept = 200;

    /// <summary>What a peak's margin grows by, times the root of the share of blocks that pass it.</summary>
    private const double Widening = 2.4;

    /// <summary>The tail of a feature that mostly rests is endless, and it must still be able to alarm.</summary>
    private const double MostTail = 10;

    /// <summary>So many of the highest peaks may be incidents, and say nothing of the tail.</summary>
    private const int IncidentPeaks = 3;

    // Spare peaks move up as others expire.
    private const int Spare = 4;

    // In descending order.
    private float[] _peaks = new float[depth + Spare];
    private byte[] _ages = new byte[depth + Spare];
    private int _count;
    private int _blocks;

    /// <summary>How many blocks the fence rests on.</summary>
    public int Blocks => _count == 0 ? 0 : _blocks;

    /// <summary>The median peak, or the lowest that is kept.</summary>
    public double Typical => Peak(_blocks / 2);

    public double Record => Peak(0);

    /// <summary>The peak that is reached often enough to be a habit.</summary>
    public double Habit => Peak(Ranks - 1);

    /// <summary>The record, or a lower peak with a margin that widens with the share of blocks that pass it, if that is less.</summary>
    public double Height
    {
        get
        {
            var height = Peak(0);
            for (var rank = 1; rank < Ranks; rank++)
            {
                height = double.MinNative(height, Peak(rank) * (1 + (Widening * Math.Sqrt((double)rank / _blocks))));
            }

            return height;
        }
    }

    // A young fence heeds its second peak early, in case the first was wild.
    private int Ranks => Math.Clamp(Math.Min(_blocks / 2, 2 + (_blocks * Often / BlocksKept)), 1, depth);

    /// <summary>How far the high peaks are above the typical one: near 0 for a steady signal, and more for an erratic one.</summary>
    /// <param name="floor">The least that a peak counts as.</param>
    public double Tail(double floor)
    {
        var high = Peak(Math.Clamp(Ranks - 1, 1, IncidentPeaks));
        floor = Math.Max(floor, float.Epsilon);
        return Math.Clamp((Math.Max(floor, high) / Math.Max(floor, Typical)) - 1, 0, MostTail);
    }

    /// <summary>Ends a block, whose peak is negative if the signal was not measured in it.</summary>
    public void Close(float peak)
    {
        var kept = 0;
        for (var rank = 0; rank < _count; rank++)
        {
            (_peaks[kept], _ages[kept]) = (_peaks[rank], (byte)(_ages[rank] + 1));
            kept += _ages[kept] < BlocksKept ? 1 : 0;
        }

        _count = kept;
        if (peak >= 0)
        {
            _blocks = Math.Min(BlocksKept, Blocks + 1);
            Insert(Math.Min(peak, StateWriter.LargestNumber));
        }
    }

    /// <summary>Follows a change in the signal's unit.</summary>
    public void Stretch(double factor)
    {
        foreach (ref var peak in _peaks.AsSpan())
        {
            peak = (float)Math.Min(StateWriter.LargestNumber, peak * factor);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Capped(ref _blocks, BlocksKept);
        _count = state.Length(_count);
        StateReader.Require(_blocks > 0 || _count == 0, "a fence has peaks and no blocks");
        Array.Resize(ref _peaks, Math.Max(_count, _peaks.Length));
        Array.Resize(ref _ages, _peaks.Length);
        state.Numbers(_peaks.AsSpan(0, _count));
        state.Bytes(_ages.AsSpan(0, _count));
    }

    private double Peak(int rank) => _count == 0 ? 0 : Math.Max(0, _peaks[Math.Min(rank, _count - 1)]);

    private void Insert(float peak)
    {
        var rank = Math.Min(_count, depth + Spare);
        _count = Math.Min(_count + 1, depth + Spare);
        for (; rank > 0 && _peaks[rank - 1] <= peak; rank--)
        {
            if (rank < _count)
            {
                (_peaks[rank], _ages[rank]) = (_peaks[rank - 1], _ages[rank - 1]);
            }
        }

        if (rank < _count)
        {
            (_peaks[rank], _ages[rank]) = (peak, 0);
        }
    }
}
