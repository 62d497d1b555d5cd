using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>The paper's Φ: for each partitioning, a table of every window point's nearest centre.</summary>
/// <remarks>It is derived data, so it is never saved: the first step after a load rebuilds it.</remarks>
internal readonly ref struct FeatureMap(SlidingWindow window, PointTiles points, Span<float> tables, int stride, bool isCurrent)
{
    private readonly Span<float> _tables = tables;

    public SlidingWindow Window { get; } = window;

    /// <summary>The window's points, in tiles.</summary>
    public PointTiles Points { get; } = points;

    /// <summary>Whether the tables are those of the step before, and so can be updated.</summary>
    public bool IsCurrent { get; } = isCurrent;

    public static int TableLength(SlidingWindow window) => 2 * PointTiles.RoundUp(window.Capacity);

    public Assignments TableOf(int partitioning) =>
        new Assignments(_tables.Slice(partitioning * stride, TableLength(Window))).Slice(0, PointTiles.RoundUp(Window.Count));
}
