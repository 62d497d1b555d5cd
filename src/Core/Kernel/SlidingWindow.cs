using System.Runtime.CompilerServices;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>The paper's X: the last ω points, in a ring. A point keeps its slot until a new one takes it.</summary>
/// <remarks>Points are held twice: in rows, to read one point, and in tiles, to measure against all.</remarks>
internal sealed class SlidingWindow(int capacity, int dimensions)
{
    private readonly float[] _rows = new float[capacity * dimensions];

    public int Capacity { get; } = capacity;

    public int Dimensions { get; } = dimensions;

    public int Count { get; private set; }

    public PointTiles Tiles { get; } = new(capacity, dimensions);

    /// <summary>The slot that the next point takes. Once the window is full, it holds the oldest.</summary>
    public int NextSlot { get; private set; }

    public ReadOnlySpan<float> this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_rows, slot * Dimensions, Dimensions);
    }

    /// <summary>Empties the window, for a refill with at least as many points as it had.</summary>
    public void Rewind(int nextSlot = 0) => (Count, NextSlot) = (0, nextSlot);

    /// <summary>Adds points given row after row, and returns the slots that they took.</summary>
    public SlotRange Add(ReadOnlySpan<float> points)
    {
        var taken = new SlotRange(NextSlot, points.Length / Dimensions, Capacity);
        for (var index = 0; index < taken.Length; index++)
        {
            var point = points.Slice(index * Dimensions, Dimensions);
            point.CopyTo(_rows.AsSpan(taken[index] * Dimensions));
            Tiles.Set(taken[index], point);
        }

        NextSlot = (NextSlot + taken.Length) % Capacity;
        Count = Math.Min(Count + taken.Length, Capacity);
        return taken;
    }
}
