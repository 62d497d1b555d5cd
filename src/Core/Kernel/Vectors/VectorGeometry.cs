using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IdkS.Kernel.Points;

namespace IdkS.Kernel.Vectors;

/// <inheritdoc/>
/// <remarks>Points are taken four vectors at a time, a to d, so that no multiply-add waits for the one before it.</remarks>
internal sealed partial class VectorGeometry<T> : Geometry
    where T : struct, ILanes<T>
{
    // Fast from the first call, and compiled alone: inlined into a caller, a loop runs out of budget for its own helpers.
    private const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public override int Lanes => T.Count;

    private static int Stride => 4 * T.Count;

    [MethodImpl(HotLoop)]
    public override void Measure(PointTiles points, ReadOnlySpan<float> from, Span<float> distances)
    {
        for (var first = 0; first < distances.Length; first += Stride)
        {
            Distances(ref points.At(first), from, out var a, out var b, out var c, out var d);
            Store(a, b, c, d, distances, first);
        }
    }

    [MethodImpl(HotLoop)]
    public override void FindNearest(PointTiles points, SlidingWindow window, ReadOnlySpan<int> centres, Assignments result)
    {
        for (var first = 0; first < result.Length; first += Stride)
        {
            ref var tile = ref points.At(first);
            T number = default, centreA = default, centreB = default, centreC = default, centreD = default;
            T bestA = T.All(float.PositiveInfinity), bestB = bestA, bestC = bestA, bestD = bestA;
            for (var centre = 0; centre < centres.Length; centre += 2)
            {
                // An odd last centre is paired with itself, and its twin never wins.
                ReadOnlySpan<float> one = window[centres[centre]], twin = window[centres[Math.Min(centre + 1, centres.Length - 1)]];
                Distances(ref tile, one, twin, out var a, out var b, out var c, out var d, out var e, out var f, out var g, out var h);
                KeepNearer(a, number, ref bestA, ref centreA);
                KeepNearer(b, number, ref bestB, ref centreB);
                KeepNearer(c, number, ref bestC, ref centreC);
                KeepNearer(d, number, ref bestD, ref centreD);
                number = T.Add(number, T.All(1));
                KeepNearer(e, number, ref bestA, ref centreA);
                KeepNearer(f, number, ref bestB, ref centreB);
                KeepNearer(g, number, ref bestC, ref centreC);
                KeepNearer(h, number, ref bestD, ref centreD);
                number = T.Add(number, T.All(1));
            }

            Store(centreA, centreB, centreC, centreD, result.Centres, first);
            Store(bestA, bestB, bestC, bestD, result.Distances, first);
        }
    }

    [MethodImpl(HotLoop)]
    public override void FindNearestDistinct(PointTiles points, SlidingWindow window, ReadOnlySpan<int> centres, Span<float> distances)
    {
        for (var first = 0; first < distances.Length; first += Stride)
        {
            ref var tile = ref points.At(first);
            T bestA = T.All(float.PositiveInfinity), bestB = bestA, bestC = bestA, bestD = bestA;
            foreach (var slot in centres)
            {
                Distances(ref tile, window[slot], out var a, out var b, out var c, out var d);
                bestA = T.IfEqual(a, default, bestA, T.Min(a, bestA));
                bestB = T.IfEqual(b, default, bestB, T.Min(b, bestB));
                bestC = T.IfEqual(c, default, bestC, T.Min(c, bestC));
                bestD = T.IfEqual(d, default, bestD, T.Min(d, bestD));
            }

            Store(bestA, bestB, bestC, bestD, distances, first);
        }
    }

    [MethodImpl(HotLoop)]
    public override int Offer(
        SlidingWindow window, ReadOnlySpan<int> centres, ReadOnlySpan<int> moved, Assignments table, Span<int> orphans)
    {
        var found = 0;
        for (var first = 0; first < table.Length; first += Stride)
        {
            ref var tile = ref window.Tiles.At(first);
            ref var holders = ref MemoryMarshal.GetReference(table.Centres.Slice(first, Stride));
            ref var distances = ref MemoryMarshal.GetReference(table.Distances.Slice(first, Stride));
            var lost = 0UL;
            foreach (var centre in moved)
            {
                var number = T.All(centre);
                Distances(ref tile, window[centres[centre]], out var a, out var b, out var c, out var d);
                lost |= Contest(a, number, ref holders, ref distances, 0)
                    | Contest(b, number, ref holders, ref distances, T.Count)
                    | Contest(c, number, ref holders, ref distances, 2 * T.Count)
                    | Contest(d, number, ref holders, ref distances, 3 * T.Count);
            }

            found += List(lost, first, orphans[found..]);
        }

        return found;
    }

    /// <summary>Lists the places of some bits, and returns their count. Past those, it may overwrite up to eight items.</summary>
    /// <remarks>Taking eight at a time makes the loop's end predictable.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int List(ulong bits, int first, Span<int> places)
    {
        var count = BitOperations.PopCount(bits);
        do
        {
            var eight = places[..SpareOrphans];
            (eight[0], eight[1], eight[2], eight[3]) = (Next(), Next(), Next(), Next());
            (eight[4], eight[5], eight[6], eight[7]) = (Next(), Next(), Next(), Next());
            places = places[SpareOrphans..];
        }
        while (bits != 0);
        return count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        int Next()
        {
            var place = first + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            return place;
        }
    }

    /// <summary>Distances from one point: feature by feature, in order, whatever the width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Distances(ref float tile, ReadOnlySpan<float> from, out T a, out T b, out T c, out T d)
    {
        a = b = c = d = default;
        foreach (var value in from)
        {
            Accumulate(in tile, T.All(value), ref a, ref b, ref c, ref d);
            tile = ref Unsafe.Add(ref tile, PointTiles.TileSize);
        }
    }

    /// <summary>The same from two points at once: it takes eight independent sums to keep the multiply-add units busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Distances(
        ref float tile, ReadOnlySpan<float> from, ReadOnlySpan<float> andFrom,
        out T a, out T b, out T c, out T d, out T e, out T f, out T g, out T h)
    {
        a = b = c = d = e = f = g = h = default;
        for (var feature = 0; feature < from.Length; feature++)
        {
            Accumulate(in tile, T.All(from[feature]), ref a, ref b, ref c, ref d);
            Accumulate(in tile, T.All(andFrom[feature]), ref e, ref f, ref g, ref h);
            tile = ref Unsafe.Add(ref tile, PointTiles.TileSize);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref readonly float values, T from, ref T a, ref T b, ref T c, ref T d)
    {
        T.AddSquaredDifference(ref a, from, in values, 0);
        T.AddSquaredDifference(ref b, from, in values, T.Count);
        T.AddSquaredDifference(ref c, from, in values, 2 * T.Count);
        T.AddSquaredDifference(ref d, from, in values, 3 * T.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void KeepNearer(T distance, T candidate, ref T bestDistance, ref T best)
    {
        best = T.IfLess(distance, bestDistance, candidate, best);
        bestDistance = T.Min(distance, bestDistance);
    }

    /// <summary>Lets a moved centre compete for one vector of points, and returns a bit for each that it has left behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Contest(T distance, T number, ref float centres, ref float distances, int offset)
    {
        T holder = T.Load(in centres, offset), held = T.Load(in distances, offset);
        var afterTie = T.IfEqual(distance, held, T.Min(number, holder), holder);
        T.Store(T.IfLess(distance, held, number, afterTie), ref centres, offset);
        T.Store(T.Min(distance, held), ref distances, offset);
        return T.WhereLess(held, T.IfEqual(holder, number, distance, default)) << offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T a, T b, T c, T d, Span<float> destination, int first)
    {
        ref var start = ref MemoryMarshal.GetReference(destination.Slice(first, Stride));
        T.Store(a, ref start, 0);
        T.Store(b, ref start, T.Count);
        T.Store(c, ref start, 2 * T.Count);
        T.Store(d, ref start, 3 * T.Count);
    }
}
