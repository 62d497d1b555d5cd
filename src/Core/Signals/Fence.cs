using IdkS.State;

namespace IdkS.Signals;

/// <summary>Learns how high one signal gets, from the highest peaks of its last 200 blocks of readings.</summary>
/// <remarks>
/// A reading stands out if it is a little over the record, or well over a peak that a few blocks have passed. So where incidents
/// recur, they do not hide each other until they are a habit.
/// </remarks>
internal sealed class Fence(SignalRule rule)
{
    private const int Memory = 200;

    // A peak that a tenth of the blocks pass takes a margin that is three quarters wider.
    private const double Widening = 2.4;

    // In descending order. A few spare ones move up as others expire.
    private readonly float[] _peaks = new float[rule.Depth + 4];
    private readonly byte[] _ages = new byte[rule.Depth + 4];
    private int _count;
    private int _blocks;

    public SignalRule Rule => rule;

    /// <summary>How many blocks the fence rests on.</summary>
    public int Blocks => _count == 0 ? 0 : _blocks;

    /// <summary>The median peak, or the lowest that is kept.</summary>
    public double Ordinary => _count == 0 ? 0 : _peaks[Math.Min(_count - 1, _blocks / 2)];

    // What a ninth of the blocks reach is a habit. A young fence heeds its second peak early, in case the first was wild.
    private int Ranks => Math.Min(_count, (_blocks + 14) / 9);

    /// <summary>The least that any of the highest peaks asks for. A peak's margin widens with the share of blocks that pass it.</summary>
    public double Bar()
    {
        var ranks = Math.Min(rule.Depth, Ranks);
        var bar = double.PositiveInfinity;
        for (var rank = 0; rank < ranks; rank++)
        {
            bar = double.MinNative(bar, _peaks[rank] * (1 + (Widening * Math.Sqrt((double)rank / _blocks))));
        }

        return rule.Margin * bar;
    }

    /// <summary>How far the high peaks are above the ordinary one: near 0 for a steady signal, and up to 10 for an erratic one.</summary>
    public double Tail(double floor)
    {
        // The very highest may be incidents.
        var high = _peaks[Math.Max(1, Math.Min(Math.Min(rule.Depth, Ranks), 4) - 1)];
        floor = Math.Max(floor, float.Epsilon);
        return _count < 2 ? 0 : Math.Clamp((Math.Max(floor, high) / Math.Max(floor, Ordinary)) - 1, 0, 10);
    }

    /// <summary>Ends a block, whose peak is negative if the signal was not measured in it.</summary>
    public void Close(float peak)
    {
        var kept = 0;
        for (var rank = 0; rank < _count; rank++)
        {
            (_peaks[kept], _ages[kept]) = (_peaks[rank], (byte)(_ages[rank] + 1));
            kept += _ages[kept] < Memory ? 1 : 0;
        }

        _count = kept;
        if (peak >= 0)
        {
            _blocks = Math.Min(Memory, Blocks + 1);
            Insert(peak);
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
        state.Count(ref _blocks, Memory);
        state.Count(ref _count, Math.Min(_blocks, _peaks.Length));
        state.Numbers(_peaks.AsSpan(0, _count));
        state.Bytes(_ages.AsSpan(0, _count));
    }

    private void Insert(float peak)
    {
        var rank = _count;
        _count = Math.Min(_count + 1, _peaks.Length);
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
