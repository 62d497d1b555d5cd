using IdkS.Kernel;
using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;
using IdkS.State;

namespace IdkS.Learning;

/// <summary>A second, short window. It knows of a drift or a new level long before the kernel's centres do.</summary>
internal sealed class RecentPoints(int capacity, int dimensions, int lags, Geometry geometry)
{
    public const int Length = PointTiles.TileSize;

    /// <summary>Once this many recent readings are like a new one, it is no longer news.</summary>
    public const int Quorum = 8;

    /// <summary>No coordinate is further out, even magnified.</summary>
    private const float LargestCoordinate = 1e18f;

    private readonly float[] _distances = new float[Length];

    public SlidingWindow Window { get; } = new(Math.Min(Length, capacity), dimensions);

    public ReadOnlySpan<float> Newest => Window[Window.Newest(1)[0]];

    /// <summary>The quorum in points. Shingles that overlap a new one are no witnesses for it.</summary>
    private int PointQuorum { get; } = Math.Min(Quorum + lags - 1, Length * 3 / 4);

    /// <summary>The distance within which a quorum of recent points lies, or the ceiling if that is less.</summary>
    public float Distance(ReadOnlySpan<float> point, float ceiling)
    {
        geometry.Measure(Window.Tiles, point, _distances);
        return Statistics.CountBelow(_distances, ceiling * ceiling) < PointQuorum
            ? ceiling
            : MathF.Sqrt(Statistics.Ranked(_distances, PointQuorum - 1));
    }

    public void Clear()
    {
        Window.Rewind();
        Window.DropTiles();
    }

    public void Save(StateWriter state)
    {
        var slots = Window.Newest(state.Length(Window.Count));
        for (var index = 0; index < slots.Length; index++)
        {
            state.Values(Window[slots[index]]);
        }
    }

    public void Restore(ref StateReader state)
    {
        Clear();
        var point = new float[dimensions];
        for (var left = state.Count(1, int.MaxValue); left > 0; left--)
        {
            state.Floats(point, -LargestCoordinate, LargestCoordinate);
            Window.Add(point);
        }
    }
}
