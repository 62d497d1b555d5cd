using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IdkS.Kernel.Points;

/// <summary>Points laid out for vectorising across points, because features are often as few as three.</summary>
/// <remarks>
/// A tile holds 64 points, feature by feature: [tile][feature][point]. Tiles are read front to back,
/// and a place that holds no point is infinitely far from everything.
/// </remarks>
internal sealed class PointTiles
{
    public const int TileSize = 64;

    private AlignedFloats _values;
    private bool _isPinned;

    public PointTiles(int capacity, int dimensions)
    {
        Capacity = RoundUp(capacity);
        Dimensions = dimensions;
        _values = new(Capacity * dimensions, isPinned: false);
        _values.Span.Fill(float.PositiveInfinity);
    }

    public int Capacity { get; }

    public int Dimensions { get; }

    public int Bytes => sizeof(float) * _values.Length;

    public static int RoundUp(int points) => (points + TileSize - 1) / TileSize * TileSize;

    /// <summary>Keeps the tiles on cache lines for good, which pays for those that are read often and live long.</summary>
    public PointTiles Pin()
    {
        if (!_isPinned)
        {
            var pinned = new AlignedFloats(_values.Length);
            _values.Span.CopyTo(pinned.Span);
            (_values, _isPinned) = (pinned, true);
        }

        return this;
    }

    /// <summary>Takes points that are laid out in rows as its first ones, and empties the rest of their last tile.</summary>
    public void Fill(ReadOnlySpan<float> rows)
    {
        var count = rows.Length / Dimensions;
        _values.Span[(count / TileSize * TileSize * Dimensions)..(RoundUp(count) * Dimensions)].Fill(float.PositiveInfinity);
        for (var index = 0; index < count; index++)
        {
            Set(index, rows[(index * Dimensions)..]);
        }
    }

    /// <summary>A point's first feature. Its others follow at intervals of <see cref="TileSize"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float At(int index) =>
        ref _values.Span[(int)(((uint)index / TileSize * TileSize * (uint)Dimensions) + ((uint)index % TileSize))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, ReadOnlySpan<float> point)
    {
        ref var place = ref At(index);
        ref var source = ref MemoryMarshal.GetReference(point[..Dimensions]);
        for (nint feature = 0, dimensions = Dimensions; feature < dimensions; feature++)
        {
            Unsafe.Add(ref place, feature * TileSize) = Unsafe.Add(ref source, feature);
        }
    }

    /// <summary>Takes some of a window's points as its first ones. It moves four at a time, repeating the last to fill up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Gather(SlidingWindow window, ReadOnlySpan<int> slots)
    {
        for (int index = 0, last = slots.Length - 1; index <= last; index += 4)
        {
            ref var a = ref MemoryMarshal.GetReference(window[slots[index]]);
            ref var b = ref MemoryMarshal.GetReference(window[slots[Math.Min(index + 1, last)]]);
            ref var c = ref MemoryMarshal.GetReference(window[slots[Math.Min(index + 2, last)]]);
            ref var d = ref MemoryMarshal.GetReference(window[slots[Math.Min(index + 3, last)]]);
            ref var place = ref At(index);
            for (nuint feature = 0, dimensions = (nuint)Dimensions; feature < dimensions; feature++)
            {
                var four = Vector128.Create(
                    Unsafe.Add(ref a, feature), Unsafe.Add(ref b, feature), Unsafe.Add(ref c, feature), Unsafe.Add(ref d, feature));
                four.StoreUnsafe(ref place, feature * TileSize);
            }
        }
    }
}
