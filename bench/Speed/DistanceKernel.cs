using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using IdkS.Kernel.Points;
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

    /// <summary>As many subtractions and multiply-adds, on eight cache lines, with no comparisons and no stores.</summary>
    [Benchmark(Baseline = true)]
    public ulong BareLoop() => Lanes switch { 16 => Bare<Lanes512>(), 8 => Bare<Lanes256>(), 4 => Bare<Lanes128>(), _ => Bare<OneLane>() };

    [Benchmark]
    public void FindNearest() =>
        Geometry.Widths.First(width => width.Lanes == Lanes).FindNearest(_window.Tiles.Pin(), _window, _centres, new(_result.Span));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Bare<T>()
        where T : struct, ILanes<T>
    {
        // Eight sums keep every unit busy. The operand changes on each pass, so that the compiler can hoist nothing.
        ref var line = ref _window.Tiles.At(0);
        T a = T.All(1), b = T.All(2), c = T.All(3), d = T.All(4), e = T.All(5), f = T.All(6), g = T.All(7), h = T.All(8);
        for (var pass = 0; pass < Points / T.Count * Dimensions * _centres.Length / 8; pass++)
        {
            var from = T.All(Unsafe.Add(ref line, pass & 63));
            T.AddSquaredDifference(ref a, from, in line, 0);
            T.AddSquaredDifference(ref b, from, in line, 16);
            T.AddSquaredDifference(ref c, from, in line, 32);
            T.AddSquaredDifference(ref d, from, in line, 48);
            T.AddSquaredDifference(ref e, from, in line, 64);
            T.AddSquaredDifference(ref f, from, in line, 80);
            T.AddSquaredDifference(ref g, from, in line, 96);
            T.AddSquaredDifference(ref h, from, in line, 112);
        }

        return T.WhereLess(T.Add(T.Add(T.Add(a, b), T.Add(c, d)), T.Add(T.Add(e, f), g)), h);
    }
}
