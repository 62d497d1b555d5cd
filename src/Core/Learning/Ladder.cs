using IdkS.Kernel;
using IdkS.Kernel.Vectors;

namespace IdkS.Learning;

/// <summary>What the ladder makes of a point.</summary>
/// <param name="Normality">The paper's score, over all partitionings.</param>
/// <param name="Rarity">Minus the log of normality, relative to the window's mean and averaged over the rungs.</param>
/// <param name="Distance">How far away the nearest centre is, in the median fine partitioning.</param>
internal readonly record struct LadderScore(double Normality, double Rarity, float Distance);

/// <summary>One kernel whose partitionings are spread over ψ = 2, 4 … 64, because no one ψ suits all data and there are no labels to choose by.</summary>
/// <remarks>Coarse rungs see that a point is outside the bulk. The three finest see how far it is from its neighbours.</remarks>
internal sealed class Ladder
{
    private const int FineRungs = 3;

    // Without a floor, one empty rung would make the rarity infinite.
    private const double LeastNormality = 0.02;

    private readonly ArrivalScorer[] _rungs;
    private readonly ArrivalScorer[] _fine;
    private readonly float[] _fineDistances;

    public Ladder(DetectorOptions options, int dimensions, int firstPoints, Geometry geometry)
    {
        int[] sizes = options.SampleSize is { } only ? [only] : [.. ((int[])[2, 4, 8, 16, 32, 64]).Where(size => size <= firstPoints / 2)];
        var share = Math.Max(1, options.Partitionings / sizes.Length);
        var window = new SlidingWindow(options.Window, dimensions);
        Kernel = new(window, options.Step, sizes.SelectMany(size => Enumerable.Repeat(size, share)), new((ulong)options.Seed), geometry);
        _rungs = [.. Kernel.Partitionings.Chunk(share).Select(rung => new ArrivalScorer(Kernel, rung))];
        _fine = [.. _rungs.TakeLast(FineRungs)];
        _fineDistances = new float[_fine.Length * share];
    }

    public IsolationKernel Kernel { get; }

    /// <summary>The number of fine partitionings.</summary>
    public int Neighbours => _fineDistances.Length;

    public long Bytes => Kernel.DerivedBytes + _rungs.Sum(rung => 2L * rung.Bytes);

    /// <summary>The typical radius of the finest spheres, which says how closely the points lie.</summary>
    public double Spacing()
    {
        var finest = Kernel.Partitionings.AsSpan(^_fine[0].Count);
        Span<float> radii = stackalloc float[finest.Length];
        for (var index = 0; index < radii.Length; index++)
        {
            radii[index] = Statistics.Median(finest[index].Radii);
        }

        return Math.Sqrt(Statistics.Median(radii));
    }

    /// <summary>Catches up with the kernel, after the window's newest points have changed.</summary>
    public void Refresh(int newest)
    {
        foreach (var rung in _rungs)
        {
            rung.Refresh(Kernel.Window.Newest(newest));
        }
    }

    public LadderScore Score(ReadOnlySpan<float> point)
    {
        double normalities = 0, product = 1;
        for (var index = 0; index < _rungs.Length; index++)
        {
            var normality = _rungs[index].Score(point, out var nearest);
            normalities += normality;
            product *= Math.Max(LeastNormality, normality / _rungs[index].MeanNormality);
            if (index - (_rungs.Length - _fine.Length) is >= 0 and var fine)
            {
                nearest.CopyTo(_fineDistances.AsSpan(fine * nearest.Length));
            }
        }

        return new(normalities / _rungs.Length, -Math.Log(product) / _rungs.Length, MathF.Sqrt(Statistics.Median(_fineDistances)));
    }

    /// <summary>For the point scored last: the age of the nearest centre in each fine partitioning.</summary>
    /// <returns>How many radii away that centre is, in the median. Under 1, most partitionings hold the point in a sphere.</returns>
    public double Isolate(Span<long> ages)
    {
        Span<float> ratios = stackalloc float[Neighbours];
        for (var index = 0; index < ratios.Length; index++)
        {
            var (slot, radius) = _fine[index / _fine[0].Count].NearestSphere(index % _fine[0].Count);
            ages[index] = Kernel.Window.Age(slot);
            ratios[index] = Math.Min(float.MaxValue, _fineDistances[index] / radius);
        }

        return Math.Sqrt(Statistics.Median(ratios));
    }
}
