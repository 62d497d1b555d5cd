using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>The paper's model Θ: a window and its partitionings, with initialisation, incremental update and scoring.</summary>
internal sealed class IsolationKernel
{
    private AlignedFloats? _tables;
    private Arrivals?[]? _arrivals;

    public IsolationKernel(SlidingWindow window, int step, IEnumerable<int> sampleSizes, SplitMix64 random, Geometry geometry)
    {
        (Window, Step, Random, Geometry) = (window, step, random, geometry);
        int[] sizes = [.. sampleSizes];
        (Spheres, Partitionings) = (new(sizes.Sum()), new Partitioning[sizes.Length]);
        for (int index = 0, first = 0; index < sizes.Length; first += sizes[index++])
        {
            Partitionings[index] = new(Spheres, index, first, sizes[index]);
        }
    }

    public int Step { get; }

    public SlidingWindow Window { get; }

    public Spheres Spheres { get; }

    public Partitioning[] Partitionings { get; }

    public SplitMix64 Random { get; }

    public Geometry Geometry { get; }

    /// <summary>Whether the feature map stays in memory. Without it each step computes it again, with the same result.</summary>
    public bool KeepsTables
    {
        get;
        set
        {
            if (field && !value)
            {
                _tables = null;
                Window.DropTiles();
            }

            field = value;
        }
    } = true;

    /// <summary>
    /// The first partitioning that keeps a table. A coarse one seldom loses a centre, and is built afresh when it does, so it needs none.
    /// </summary>
    public int FirstWithTable { get; init; }

    /// <summary>Most of it is in the tables, and a loaded kernel has none until its first update.</summary>
    public long Bytes => Window.Bytes + Spheres.Bytes + ((long)sizeof(float) * (_tables?.Length ?? 0));

    private Workspace Work => Workspace.Shared(Geometry, Window.Capacity, Step, Window.Dimensions);

    /// <summary>The initialisation phase: new samples from the whole window. Doing it at every step is retraining IDK.</summary>
    public void Initialise()
    {
        // Only a full window is updated, so a growing one has no use for tables.
        var work = Work;
        var map = KeepsTables && Window.Count == Window.Capacity ? OwnMap() : work.MapFor(Window);
        foreach (var partitioning in Partitionings)
        {
            partitioning.Sample(Window, Random);
            partitioning.Build(map, work);
        }
    }

    /// <summary>The incremental update phase: slides the full window by one step.</summary>
    /// <param name="count">How many points the step has.</param>
    /// <param name="source">Where they come from.</param>
    /// <param name="add">Adds them to the window.</param>
    public void Update<T>(int count, T source, Action<SlidingWindow, T> add)
    {
        var (work, slots) = (Work, new SlotRange(Window.NextSlot, count, Window.Capacity));
        Copy(slots, work.Obsolete);
        add(Window, source);
        Copy(slots, work.Step);
        var map = KeepsTables ? OwnMap() : work.MapFor(Window);
        foreach (var partitioning in Partitionings)
        {
            partitioning.Update(map, slots, _arrivals?[partitioning.Number], Random, work);
        }
    }

    /// <summary>Says where some partitionings will find the places that a step's points had on arrival, if anywhere.</summary>
    public void Expect(Arrivals? arrivals, int first, int count) =>
        Array.Fill(_arrivals ??= new Arrivals?[Partitionings.Length], arrivals, first, count);

    /// <summary>The normal score of window points: ⟨Φ(x), Σ_Φ⟩ / (t·ω).</summary>
    public void Score(SlotRange points, Span<double> normalities)
    {
        var work = Work;
        var mass = work.Results(points.Length).Distances[..points.Length];
        mass.Clear();
        var map = OwnMap();
        foreach (var partitioning in Partitionings)
        {
            partitioning.AddMass(map, points, mass, work);
        }

        for (var point = 0; point < mass.Length; point++)
        {
            normalities[point] = mass[point] / ((double)Partitionings.Length * Window.Count);
        }
    }

    private FeatureMap OwnMap()
    {
        var (length, isCurrent) = (FeatureMap.TableLength(Window), _tables is not null);
        _tables ??= new(length * (Partitionings.Length - FirstWithTable));
        var map = Work.MapFor(Window, Window.Tiles.Pin());
        return map with { Tables = _tables.Value.Span, FirstKept = FirstWithTable, IsCurrent = isCurrent };
    }

    private void Copy(SlotRange slots, PointTiles tiles)
    {
        for (var index = 0; index < slots.Length; index++)
        {
            tiles.Set(index, Window[slots[index]]);
        }
    }
}
