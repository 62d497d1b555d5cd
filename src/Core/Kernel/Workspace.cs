using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>Scratch memory that a thread's kernels of one shape use in turn, so that a step allocates nothing.</summary>
internal sealed class Workspace(Geometry geometry, int capacity, int stepCapacity, int dimensions)
{
    private const int MostShapes = 16;

    [ThreadStatic]
    private static Dictionary<(Geometry, int, int, int), Workspace>? _shared;

    private readonly AlignedFloats _table = new(2 * PointTiles.RoundUp(capacity));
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

    public static Workspace Shared(Geometry geometry, int capacity, int stepCapacity, int dimensions)
    {
        var shape = (geometry, capacity, stepCapacity, dimensions);
        _shared ??= [];
        if (!_shared.TryGetValue(shape, out var work))
        {
            if (_shared.Count == MostShapes)
            {
                _shared.Clear();
            }

            _shared[shape] = work = new(geometry, capacity, stepCapacity, dimensions);
        }

        return work;
    }

    /// <summary>Stands in for the table of a partitioning that keeps none.</summary>
    public Assignments Table(int points) => new Assignments(_table.Span).Slice(0, PointTiles.RoundUp(points));

    /// <summary>Room for the assignments of some points, rounded up to as many as a loop takes at once.</summary>
    public Assignments Results(int points) =>
        new Assignments(_results.Span).Slice(0, (points + (4 * Geometry.Lanes) - 1) & -(4 * Geometry.Lanes));

    public PointTiles Gather(SlidingWindow window, ReadOnlySpan<int> slots)
    {
        _gathered.Gather(window, slots);
        return _gathered;
    }
}
