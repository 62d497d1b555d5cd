using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>The paper's Φ: for each partitioning, a table of every window point's nearest centre.</summary>
/// <remarks>It is derived data, so it is never saved: the first step after a load rebuilds it.</remarks>
/// <param name="window">The points.</param>
/// <param name="points">The same, in tiles.</param>
/// <param name="spare">The table that the partitionings without one of their own use in turn.</param>
internal readonly ref struct FeatureMap(SlidingWindow window, PointTiles points, Span<float> spare)
{
    private readonly Span<float> _spare = spare;

    public SlidingWindow Window { get; } = window;

    public PointTiles Points { get; } = points;

    /// <summary>Those of the partitionings from <see cref="FirstKept"/> on.</summary>
    public Span<float> Tables { get; init; }

    public int FirstKept { get; init; } = int.MaxValue;

    /// <summary>Whether the tables are those of the step before, and so can be updated.</summary>
    public bool IsCurrent { get; init; }

    public static int TableLength(SlidingWindow window) => 2 * PointTiles.RoundUp(window.Capacity);

    public bool Keeps(int partitioning) => partitioning >= FirstKept;

    public Assignments TableOf(int partitioning)
    {
        var table = Keeps(partitioning) ? Tables.Slice((partitioning - FirstKept) * TableLength(Window), TableLength(Window)) : _spare;
        return new Assignments(table).Slice(0, PointTiles.RoundUp(Window.Count));
    }
}
