using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IdkS.Kernel.Vectors;

/// <summary>Points laid out for vectorising across points, because features are often as few as three.</summary>
/// <remarks>
/// A tile holds 64 points, feature by feature: [tile][feature][point]. Tiles are read front to back,
/// and a place that holds no point is infinitely far from everything.
/// </remarks>
internal sealed class PointTiles
{
    public const int TileSize = 64;

    private readonly AlignedFloats _values;

    public PointTiles(int capacity, int dimensions)
    {
        Capacity = RoundUp(capacity);
        Dimensions = dimensions;
        _values = new AlignedFloats(Capacity * dimensions);
        _values.Span.Fill(float.PositiveInfinity);
    }

    public int Capacity { get; }

    public int Dimensions { get; }

    public static int RoundUp(int points) => (points + TileSize - 1) / TileSize * TileSize;

    /// <summary>A point's first feature. Its others follow at intervals of <see cref="TileSize"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float At(int index) => ref _values.Span[(int)(((uint)index / TileSize * TileSize * (uint)Dimensions) + ((uint)index % TileSize))];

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
}
