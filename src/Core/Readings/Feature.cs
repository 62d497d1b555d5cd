namespace IdkS.Readings;

/// <summary>One feature's recent values, in a ring that is indexed by row: the reading's number, from 0.</summary>
/// <remarks>A float cannot hold 1e9 ± 1, so values are kept as offsets from a double origin.</remarks>
internal sealed class Feature(string name, long firstRow, double origin, int capacity)
{
    private const double LargestOffset = 1e38;
    private const int OriginProbe = 8;

    // An offset this many times its neighbours' range has used up half of a float's bits.
    private const double FarFromOrigin = 4096;

    public string Name { get; } = name;

    /// <summary>The row in which the feature first appeared.</summary>
    public long FirstRow { get; } = firstRow;

    public double Origin { get; private set; } = origin;

    /// <summary>The latest value, which rows that lack the feature carry on.</summary>
    public double Last { get; set; } = origin;

    public float[] Offsets { get; private set; } = new float[capacity];

    public ref float this[long row] => ref Offsets[row % Offsets.Length];

    public float LastOffset => Offset(Last - Origin);

    /// <summary>The offsets of consecutive rows, in the ring's one or two pieces.</summary>
    public (ArraySegment<float> Older, ArraySegment<float> Newer) Rows(long from, long to)
    {
        var start = (int)(from % Offsets.Length);
        var beforeWrap = (int)Math.Min(to - from, Offsets.Length - start);
        return (new(Offsets, start, beforeWrap), new(Offsets, 0, (int)(to - from) - beforeWrap));
    }

    public void Resize(int capacity, long from, long to)
    {
        var resized = new float[capacity];
        for (var row = from; row < to; row++)
        {
            resized[row % capacity] = this[row];
        }

        Offsets = resized;
    }

    /// <summary>Moves the origin to the latest value, if the values have settled so far from it that they lose precision.</summary>
    /// <returns>Whether the offsets changed.</returns>
    public bool FollowValues(long from, long to)
    {
        float least = float.MaxValue, most = float.MinValue, shift = LastOffset;
        for (var row = Math.Max(from, to - OriginProbe); row < to; row++)
        {
            (least, most) = (Math.Min(least, this[row]), Math.Max(most, this[row]));
        }

        var losesNothing = least == most && Origin + shift == Last;
        if (to - from < OriginProbe || losesNothing || Math.Abs(shift) <= FarFromOrigin * ((double)most - least))
        {
            return false;
        }

        foreach (ref var offset in Offsets.AsSpan())
        {
            offset = Offset((double)offset - shift);
        }

        Origin = Last;
        return true;
    }

    private static float Offset(double difference) => (float)Math.Clamp(difference, -LargestOffset, LargestOffset);
}
