using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>The paper's model Θ: a window and its partitionings, with initialisation, incremental update and scoring.</summary>
internal sealed class IsolationKernel(SlidingWindow window, int step, IEnumerable<int> sampleSizes, SplitMix64 random, Geometry geometry)
{
    public int Step => step;

    public SlidingWindow Window { get; } = window;

    public Partitioning[] Partitionings { get; } = [.. sampleSizes.Select(size => new Partitioning(size))];

    public SplitMix64 Random { get; } = random;

    public Geometry Geometry { get; } = geometry;

    /// <summary>Whether the feature map stays in memory. Without it each step computes it again, with the same result.</summary>
    public bool KeepsTables
    {
        get;
        set
        {
            if (field && !value)
            {
                Array.ForEach(Partitionings, partitioning => partitioning.DropTable());
            }

            field = value;
        }
    } = true;

    /// <summary>The memory that only updates need. A loaded kernel has none until its first.</summary>
    public long DerivedBytes => (long)Partitionings[0].TableBytes * Partitionings.Length;

    private Workspace Work => Workspace.Shared(Geometry, Window.Capacity, step, Window.Dimensions);

    /// <summary>The initialisation phase: new samples from the whole window. Doing it at every step is retraining IDK.</summary>
    public void Initialise()
    {
        var work = Work;
        foreach (var partitioning in Partitionings)
        {
            partitioning.Sample(Window, Random);

            // Only a full window is updated, so a growing one has no use for tables.
            partitioning.Build(Window, work, KeepsTables && Window.Count == Window.Capacity);
        }
    }

    /// <summary>The incremental update phase: catches up after one step of points has been added to the full window.</summary>
    public void Update(SlotRange slots)
    {
        var work = Work;
        for (var index = 0; index < slots.Length; index++)
        {
            work.Step.Set(index, Window[slots[index]]);
        }

        foreach (var partitioning in Partitionings)
        {
            partitioning.Update(Window, slots, Random, work, KeepsTables);
        }
    }

    /// <summary>The normal score of window points: ⟨Φ(x), Σ_Φ⟩ / (t·ω).</summary>
    public void Score(SlotRange points, Span<double> normalities)
    {
        var work = Work;
        var mass = work.Results(points.Length).Distances[..points.Length];
        mass.Clear();
        foreach (var partitioning in Partitionings)
        {
            partitioning.AddMass(Window, points, mass, work);
        }

        for (var point = 0; point < mass.Length; point++)
        {
            normalities[point] = mass[point] / ((double)Partitionings.Length * Window.Count);
        }
    }
}
