using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using IdkS.Kernel;
using IdkS.Kernel.Vectors;

namespace IdkS.Bench.Speed;

/// <summary>The nearest of 16 centres for each of 2,048 points with 32 features.</summary>
public class DistanceKernel
{
    private const int Points = 2048;
    private const int Dimensions = 32;

    private readonly SlidingWindow _window = new(Points, Dimensions);
    private readonly AlignedFloats _result = new(2 * Points);
    private readonly int[] _centres = [.. Enumerable.Range(0, 16)];

    public DistanceKernel()
    {
        var random = new Random(1);
        while (_window.Count < Points)
        {
            _window.Add([.. Enumerable.Range(0, Dimensions).Select(_ => random.NextSingle())]);
        }
    }

    [Params(16, 8, 4, 1)]
    public int Lanes { get; set; }

    /// <summary>As many subtractions and multiply-adds, all in registers: no loads, no comparisons, no stores.</summary>
    [Benchmark(Baseline = true)]
    public ulong BareLoop() => Lanes switch { 16 => Bare<Lanes512>(), 8 => Bare<Lanes256>(), 4 => Bare<Lanes128>(), _ => Bare<OneLane>() };

    [Benchmark]
    public void FindNearest() =>
        Geometry.Widths.First(width => width.Lanes == Lanes).FindNearest(_window.Tiles, _window, _centres, new(_result.Span));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Bare<T>()
        where T : struct, ILanes<T>
    {
        // Twelve sums keep every unit busy, and each difference takes another sum, so that the compiler can hoist none.
        var x = T.All(_window[0][0]);
        T a = x, b = x, c = x, d = x, e = x, f = x, g = x, h = x, i = x, j = x, k = x, l = x;
        for (var left = Points / T.Count * Dimensions * _centres.Length / 12; left > 0; left--)
        {
            a = T.AddSquaredDifference(a, x, b);
            b = T.AddSquaredDifference(b, x, c);
            c = T.AddSquaredDifference(c, x, d);
            d = T.AddSquaredDifference(d, x, e);
            e = T.AddSquaredDifference(e, x, f);
            f = T.AddSquaredDifference(f, x, g);
            g = T.AddSquaredDifference(g, x, h);
            h = T.AddSquaredDifference(h, x, i);
            i = T.AddSquaredDifference(i, x, j);
            j = T.AddSquaredDifference(j, x, k);
            k = T.AddSquaredDifference(k, x, l);
            l = T.AddSquaredDifference(l, x, a);
        }

        return T.WhereLess(a, x);
    }
}
