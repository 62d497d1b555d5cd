using System.Runtime.CompilerServices;
using static System.Runtime.Intrinsics.Vector256;
using Eight = System.Runtime.Intrinsics.Vector256<float>;

namespace IdkS.Learning;

/// <summary>How far each of sixteen neighbours says that a reading is off, for eight features at once.</summary>
[InlineArray(Count)]
internal struct Answers
{
    public const int Count = 16;

    /// <summary>A reading fits if this many neighbours agree with it. Fewer could be outliers, and more would hide a rare mode.</summary>
    private const int Witnesses = 3;

    private Eight _first;

    /// <summary>Sorts the answers and sums them up.</summary>
    /// <returns>
    /// Their median, the distance within which a few agree with the reading, and their spread. That is the width of the tightest half,
    /// plus the width of those few: where two modes are near, they are of the reading's own mode, which may be far sparser.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Eight Median, Eight Distance, Eight Spread) Weigh()
    {
        Sort();
        Eight distance = Create(float.MaxValue), spread = distance, width = Eight.Zero;
        for (var low = 0; low <= Count - Witnesses; low++)
        {
            var (first, last) = (this[low], this[low + Witnesses - 1]);
            var reach = MaxNative(-first, last);
            (width, distance) = (ConditionalSelect(LessThan(reach, distance), last - first, width), MinNative(distance, reach));
        }

        for (var low = 0; low <= Count / 2; low++)
        {
            spread = MinNative(spread, this[low + (Count / 2) - 1] - this[low]);
        }

        return ((this[(Count / 2) - 1] + this[Count / 2]) * 0.5f, distance, spread + width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order(ref Eight low, ref Eight high) => (low, high) = (MinNative(low, high), MaxNative(low, high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sort(ref Eight a, ref Eight b, ref Eight c, ref Eight d)
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Merge(ref a, ref b, ref c, ref d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(ref Eight a, ref Eight b, ref Eight c, ref Eight d)
    {
        Order(ref a, ref c);
        Order(ref b, ref d);
        Order(ref b, ref c);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(ref Eight a, ref Eight b, ref Eight c, ref Eight d, ref Eight e, ref Eight f, ref Eight g, ref Eight h)
    {
        Merge(ref a, ref c, ref e, ref g);
        Merge(ref b, ref d, ref f, ref h);
        Order(ref b, ref c);
        Order(ref d, ref e);
        Order(ref f, ref g);
    }

    // Batcher's odd-even merge sort, which has no branches. As locals, the answers stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sort()
    {
        var (a, b, c, d, e, f, g, h) = (this[0], this[1], this[2], this[3], this[4], this[5], this[6], this[7]);
        Sort(ref a, ref b, ref c, ref d);
        Sort(ref e, ref f, ref g, ref h);
        Merge(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        var (i, j, k, l, m, n, o, p) = (this[8], this[9], this[10], this[11], this[12], this[13], this[14], this[15]);
        Sort(ref i, ref j, ref k, ref l);
        Sort(ref m, ref n, ref o, ref p);
        Merge(ref i, ref j, ref k, ref l, ref m, ref n, ref o, ref p);
        Merge(ref a, ref c, ref e, ref g, ref i, ref k, ref m, ref o);
        Merge(ref b, ref d, ref f, ref h, ref j, ref l, ref n, ref p);
        (this[0], this[1], this[2], this[3], this[4], this[5], this[6], this[7]) = (a, b, c, d, e, f, g, h);
        (this[8], this[9], this[10], this[11], this[12], this[13], this[14], this[15]) = (i, j, k, l, m, n, o, p);
        for (var low = 1; low < Count - 1; low += 2)
        {
            Order(ref this[low], ref this[low + 1]);
        }
    }
}
