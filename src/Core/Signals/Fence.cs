using IdkS.State;

namespace IdkS.Signals;

/// <summary>Learns how high one signal gets, from the peaks of its last 200 blocks of readings.</summary>
/// <remarks>
/// The bar is the lowest of the peaks times their margins, and a peak's margin widens with the share of blocks that pass it.
/// So a reading stands out by a little over the record, or by far over an ordinary peak, and past incidents hide no later one.
/// </remarks>
internal sealed class Fence(SignalRule rule)
{
    private const int Memory = 200;

    // The highest peaks, in descending order. A few spare ones move up as others expire.
    private readonly float[] _peaks = new float[Math.Max(rule.Depth + 4, (int)Tune.Keep)];
    private readonly byte[] _ages = new byte[Math.Max(rule.Depth + 4, (int)Tune.Keep)];
    private int _count;
    private int _blocks;

    public SignalRule Rule => rule;

    /// <summary>How many blocks the fence rests on.</summary>
    public int Blocks => _count == 0 ? 0 : _blocks;

    public double Record => _count == 0 ? 0 : _peaks[0];

    /// <summary>The lowest peak that the fence heeds.</summary>
    public double Ordinary => _count == 0 ? 0 : _peaks[Math.Min(_count - 1, _blocks / 2)];

    /// <summary>The level at which the signal's evidence is 1. It is infinite until there is a peak.</summary>
    public double Bar()
    {
        var (bar, widening) = (double.PositiveInfinity, Tune.Slope / Math.Max(Tune.MinBlocks, _blocks));
        for (int rank = 0, ranks = Math.Min(Math.Min(_count, rule.Depth), Math.Min((_blocks + 1) / 2, Math.Max((int)Tune.MinRanks, (int)(Tune.MaxShare * _blocks) + 1))); rank < ranks; rank++)
        {
            bar = double.MinNative(bar, _peaks[rank] * (1 + (rank * widening) + (Tune.Quad * rank * rank / _blocks / _blocks)) * (Tune.Gamma == 0 || rank == 0 ? 1 : 1 + (Tune.Gamma * Math.Min(3, ((_peaks[rank] + 1e-30) / (_peaks[Math.Min(Math.Min(_count - 1, _blocks * 3 / 4), (2 * rank) + 2)] + 1e-30)) - 1))));
        }

        return rule.Margin * bar;
    }

    /// <summary>How far the high peaks are above the ordinary ones: near 0 for a steady signal, and large for a spiky one.</summary>
    public double Tail(double floor) => _count < 2 ? 0 : Math.Min(Tune.TailCap, (Math.Max(floor, _peaks[1]) / Math.Max(floor, Ordinary)) - 1);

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
            _blocks = Math.Min(Memory, _count == 0 ? 1 : _blocks + 1);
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
        state.Count(ref _count, _peaks.Length);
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
