using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>The paper's model Θ: a window and its partitionings, with initialisation, incremental update and scoring.</summary>
internal sealed class IsolationKernel(SlidingWindow window, int step, IEnumerable<int> sampleSizes, SplitMix64 random, Geometry geometry)
{
    private Workspace? _work;

    public SlidingWindow Window { get; } = window;

    public Partitioning[] Partitionings { get; } = [.. sampleSizes.Select(size => new Partitioning(size))];

    public SplitMix64 Random { get; } = random;

    public Geometry Geometry { get; } = geometry;

    /// <summary>The memory that only updates need. A loaded kernel has none until its first.</summary>
    public long DerivedBytes => (_work?.Bytes ?? 0) + ((long)Partitionings[0].TableBytes * Partitionings.Length);

    private Workspace Work => _work ??= new Workspace(Geometry, Window.Capacity, step, Window.Dimensions);

    /// <summary>The initialisation phase: new samples from the whole window. Doing it at every step is retraining IDK.</summary>
    public void Initialise()
    {
        foreach (var partitioning in Partitionings)
        {
            partitioning.Sample(Window, Random);
            partitioning.Build(Window, Work);
        }
    }

    /// <summary>The incremental update phase: catches up after one step of points has been added to the full window.</summary>
    public void Update(SlotRange slots)
    {
        for (var index = 0; index < slots.Length; index++)
        {
            Work.Step.Set(index, Window[slots[index]]);
        }

        foreach (var partitioning in Partitionings)
        {
            partitioning.Update(Window, slots, Random, Work);
        }
    }

    /// <summary>The normal score of window points: ⟨Φ(x), Σ_Φ⟩ / (t·ω).</summary>
    public void Score(SlotRange points, Span<double> normalities)
    {
        var mass = Work.Results(points.Length).Distances[..points.Length];
        mass.Clear();
        foreach (var partitioning in Partitionings)
        {
            partitioning.AddMass(Window, points, mass, Work);
        }

        for (var point = 0; point < mass.Length; point++)
        {
            normalities[point] = mass[point] / ((double)Partitionings.Length * Window.Count);
        }
    }
}
