using System.Numerics;
using System.Runtime.CompilerServices;

namespace IdkS.Kernel.Points;

/// <summary>The paper's X: the last ω points, in a ring. A point keeps its slot until a new one takes it.</summary>
/// <remarks>Points are held in rows, to read one. Once they are measured all together, they are held in tiles too.</remarks>
internal sealed class SlidingWindow(int capacity, int dimensions)
{
    private float[] _rows = [];
    private PointTiles? _tiles;

    public int Capacity { get; } = capacity;

    public int Dimensions { get; } = dimensions;

    public int Count { get; private set; }

    public PointTiles Tiles => _tiles ?? KeepTiles();

    public long Bytes => ((long)sizeof(float) * _rows.Length) + (_tiles?.Bytes ?? 0);

    /// <summary>The slot that the next point takes. Once the window is full, it holds the oldest.</summary>
    public int NextSlot { get; private set; }

    public ReadOnlySpan<float> this[int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_rows, slot * Dimensions, Dimensions);
    }

    /// <summary>Empties the window, for a refill with at least as many points as it had.</summary>
    public void Rewind(int nextSlot = 0) => (Count, NextSlot) = (0, nextSlot);

    /// <summary>Adds one point, or several one after the other.</summary>
    public void Add(ReadOnlySpan<float> points)
    {
        while (!points.IsEmpty)
        {
            var count = Math.Min(points.Length / Dimensions, Capacity - NextSlot);
            Reserve(NextSlot + count);
            points[..(count * Dimensions)].CopyTo(_rows.AsSpan(NextSlot * Dimensions));
            for (var index = 0; _tiles is not null && index < count; index++)
            {
                _tiles.Set(NextSlot + index, points[(index * Dimensions)..]);
            }

            NextSlot = NextSlot + count == Capacity ? 0 : NextSlot + count;
            Count = Math.Min(Count + count, Capacity);
            points = points[(count * Dimensions)..];
        }
    }

    /// <summary>Makes room for some points in all.</summary>
    public void Reserve(int count)
    {
        if (Math.Min(count, Capacity) * Dimensions > _rows.Length)
        {
            Array.Resize(ref _rows, Math.Min((int)BitOperations.RoundUpToPowerOf2((uint)count), Capacity) * Dimensions);
        }
    }

    /// <summary>Copies the points into some tiles, each to the place of its slot.</summary>
    public PointTiles LayOut(PointTiles tiles)
    {
        tiles.Fill(_rows.AsSpan(0, Count * Dimensions));
        return tiles;
    }

    public void DropTiles() => _tiles = null;

    /// <summary>The slots of the last points added, oldest first.</summary>
    public SlotRange Newest(int count) => new((NextSlot - count + Capacity) % Capacity, count, Capacity);

    /// <summary>How many points have been added since the one in this slot.</summary>
    public int Age(int slot) => NextSlot - 1 - slot + (slot < NextSlot ? 0 : Capacity);

    private PointTiles KeepTiles() => _tiles = LayOut(new(Capacity, Dimensions));
}
