using IdkS.Kernel;
using IdkS.Kernel.Vectors;

namespace IdkS.Learning;

/// <summary>What the ladder makes of a point.</summary>
/// <param name="Normality">The paper's score, over all partitionings.</param>
/// <param name="Rarity">Minus the log of normality, relative to the window's mean and averaged over the rungs.</param>
/// <param name="Distance">How far away the nearest centre is, in a typical fine partitioning.</param>
internal readonly record struct LadderScore(double Normality, double Rarity, float Distance);

/// <summary>One kernel whose partitionings are spread over ψ = 2, 4 … 64, because no one ψ suits all data.</summary>
/// <remarks>Coarse rungs see that a point is outside the bulk. The three finest see how far it is from its neighbours.</remarks>
internal sealed class Ladder
{
    private const int FineRungs = 3, LeastWithTable = 16;

    // This share of the fine partitionings has a centre in any mode that holds about 2% of the window. Rarer ones stay far.
    private const double NearShare = 0.4;

    // Without a floor, one empty rung would make the rarity infinite.
    private const double LeastNormality = 0.02;

    // A partitioning's cost grows with its ψ, so the finer rungs get fewer.
    private static readonly Rung[] Rungs = [new(2, 3), new(4, 3), new(8, 2), new(16, 2), new(32, 1), new(64, 1)];

    // The distances to all centres, rung after rung. They serve only the reading at hand, so a thread's ladders share them.
    [ThreadStatic]
    private static float[]? _distances;

    private readonly int _allDistances;
    private readonly ArrivalScorer[] _rungs;
    private readonly ArrivalScorer[] _fine;
    private readonly float[] _fineDistances;

    public Ladder(DetectorOptions options, int dimensions, int firstPoints, Geometry geometry)
    {
        Rung[] rungs = options.SampleSize is { } only ? [new(only, 1)] : Array.FindAll(Rungs, rung => rung.Size <= firstPoints / 2);
        var unit = Math.Max(1, options.Partitionings / rungs.Sum(rung => rung.Share));
        var sizes = rungs.SelectMany(rung => Enumerable.Repeat(rung.Size, rung.Share * unit));
        Kernel = new(new(options.Window, dimensions), options.Step, sizes, new((ulong)options.Seed), geometry)
        {
            FirstWithTable = sizes.Count(size => size < LeastWithTable),
        };
        _rungs = new ArrivalScorer[rungs.Length];
        for (int rung = 0, first = 0; rung < rungs.Length; first += _rungs[rung++].Count)
        {
            _rungs[rung] = new(Kernel, new(Kernel.Partitionings, first, rungs[rung].Share * unit));
        }

        _fine = _rungs[Math.Max(0, _rungs.Length - FineRungs)..];
        _allDistances = _rungs.Sum(rung => rung.Distances);
        _fineDistances = new float[_fine.Sum(rung => rung.Count)];
    }

    public IsolationKernel Kernel { get; }

    /// <summary>From the coarsest to the finest.</summary>
    public IReadOnlyList<ArrivalScorer> Scorers => _rungs;

    public long Bytes => Kernel.Bytes + _rungs.Sum(rung => rung.Bytes);

    /// <summary>The typical radius of the finest spheres, which says how closely the points lie.</summary>
    public double Spacing()
    {
        var finest = Kernel.Partitionings.AsSpan(^_fine[^1].Count);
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

    /// <summary>
    /// Says that the point scored last will join the window. For the coarse rungs, a second search costs no more than that.
    /// </summary>
    public void Remember()
    {
        foreach (var rung in _fine)
        {
            rung.Remember();
        }
    }

    public LadderScore Score(ReadOnlySpan<float> point)
    {
        double normalities = 0, product = 1;
        var unfilled = _fineDistances.AsSpan();
        Span<float> distances = _distances?.Length >= _allDistances ? _distances : _distances = new float[_allDistances];
        for (var index = 0; index < _rungs.Length; index++)
        {
            var normality = _rungs[index].Score(point, distances[.._rungs[index].Distances], out var nearest);
            distances = distances[_rungs[index].Distances..];
            normalities += normality * nearest.Length;
            product *= Math.Max(LeastNormality, normality / _rungs[index].MeanNormality);
            if (index >= _rungs.Length - _fine.Length)
            {
                nearest.CopyTo(unfilled);
                unfilled = unfilled[nearest.Length..];
            }
        }

        var distance = MathF.Sqrt(Statistics.Quantile(_fineDistances, NearShare));
        return new(normalities / Kernel.Partitionings.Length, -Math.Log(product) / _rungs.Length, distance);
    }

    /// <summary>The squared distances to a rung's centres. They are valid until this thread scores another point, on any ladder.</summary>
    public ReadOnlySpan<float> DistancesTo(ArrivalScorer rung)
    {
        var first = 0;
        for (var index = 0; _rungs[index] != rung; index++)
        {
            first += _rungs[index].Distances;
        }

        return _distances.AsSpan(first, rung.Distances);
    }

    private sealed record Rung(int Size, int Share);
}
