using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>Scratch memory that a kernel's partitionings use in turn, so that a step allocates nothing.</summary>
internal sealed class Workspace(Geometry geometry, int capacity, int stepCapacity, int dimensions)
{
    private readonly PointTiles _gathered = new(capacity, dimensions);
    private readonly AlignedFloats _results = new(2 * PointTiles.RoundUp(capacity));

    public Geometry Geometry { get; } = geometry;

    /// <summary>The points of the newest step.</summary>
    public PointTiles Step { get; } = new(stepCapacity, dimensions);

    public int[] Orphans { get; } = new int[PointTiles.RoundUp(capacity)];

    /// <summary>The numbers of the centres that a step replaces.</summary>
    public int[] Replaced { get; } = new int[stepCapacity];

    /// <summary>The slots drawn in their place.</summary>
    public int[] Drawn { get; } = new int[stepCapacity];

    public int Bytes => sizeof(float) * (((_gathered.Capacity + Step.Capacity) * Step.Dimensions) + _results.Length + Orphans.Length);

    /// <summary>Room for the assignments of some points, rounded up to whole tiles.</summary>
    public Assignments Results(int points) => new Assignments(_results.Span).Slice(0, PointTiles.RoundUp(points));

    public PointTiles Gather(SlidingWindow window, ReadOnlySpan<int> slots)
    {
        _gathered.Gather(window, slots);
        return _gathered;
    }
}
