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
    private readonly PointTiles _gathered = new PointTiles(capacity, dimensions).Pin();
    private readonly AlignedFloats _results = new(2 * PointTiles.RoundUp(capacity));

    public Geometry Geometry { get; } = geometry;

    /// <summary>The points of the newest step.</summary>
    public PointTiles Step { get; } = new PointTiles(stepCapacity, dimensions).Pin();

    /// <summary>The points whose slots those took.</summary>
    public PointTiles Obsolete { get; } = new PointTiles(stepCapacity, dimensions).Pin();

    public int[] Orphans { get; } = new int[PointTiles.RoundUp(capacity) + Geometry.SpareOrphans];

    /// <summary>The numbers of the centres that a step replaces.</summary>
    public int[] Replaced { get; } = new int[stepCapacity];

    /// <summary>The slots drawn in their place.</summary>
    public int[] Drawn { get; } = new int[stepCapacity];

    private PointTiles Window => field ??= new PointTiles(capacity, dimensions).Pin();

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

    /// <summary>A feature map with no tables of its own, over the window's tiles if those are given.</summary>
    public FeatureMap MapFor(SlidingWindow window, PointTiles? tiles = null) => new(window, tiles ?? window.LayOut(Window), _table.Span);

    /// <summary>Room for the assignments of some points, rounded up to as many as a loop takes at once.</summary>
    public Assignments Results(int points) =>
        new Assignments(_results.Span).Slice(0, (points + (4 * Geometry.Lanes) - 1) & -(4 * Geometry.Lanes));

    public PointTiles Gather(SlidingWindow window, ReadOnlySpan<int> slots)
    {
        _gathered.Gather(window, slots);
        return _gathered;
    }
}
