using System.Runtime.CompilerServices;

namespace IdkS.Kernel.Points;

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

    public void Add(ReadOnlySpan<float> point)
    {
        point.CopyTo(_rows.AsSpan(NextSlot * Dimensions, Dimensions));
        Tiles.Set(NextSlot, point);
        NextSlot = NextSlot + 1 == Capacity ? 0 : NextSlot + 1;
        Count = Math.Min(Count + 1, Capacity);
    }

    /// <summary>The slots of the last points added, oldest first.</summary>
    public SlotRange Newest(int count) => new((NextSlot - count + Capacity) % Capacity, count, Capacity);

    /// <summary>How many points have been added since the one in this slot.</summary>
    public int Age(int slot) => NextSlot - 1 - slot + (slot < NextSlot ? 0 : Capacity);
}
