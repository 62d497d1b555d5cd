using IdkS.Kernel;
using IdkS.Kernel.Vectors;

namespace IdkS.Core.Tests.Kernel;

public class ExactnessTests
{
    private const int Partitionings = 3;

    /// <summary>Lanes, ω, l, ψ, d, and how many distinct values a coordinate takes (0 for any).</summary>
    public static TheoryData<int, int, int, int, int, int> Shapes()
    {
        (int, int, int, int, int)[] shapes =
        [
            (200, 30, 8, 3, 0), // l does not divide ω
            (150, 7, 40, 2, 0), // ψ > l
            (70, 1, 16, 4, 0), // l = 1
            (64, 64, 5, 2, 0), // l = ω
            (130, 9, 24, 1, 0), // d = 1
            (150, 11, 20, 2, 3), // duplicates and ties
            (100, 6, 32, 1, 12), // points on the edges of spheres
            (80, 10, 6, 3, 1), // constant
            (17, 3, 16, 2, 0), // nearly every point a centre
            (300, 8, 130, 2, 6), // more centres than a tile holds
        ];
        return [.. Geometry.Widths.SelectMany(_ => shapes, (width, s) => (width.Lanes, s.Item1, s.Item2, s.Item3, s.Item4, s.Item5))];
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Every_step_equals_a_build_from_scratch(int lanes, int window, int step, int sampleSize, int dimensions, int levels) =>
        Check(Geometry.Widths.Single(width => width.Lanes == lanes), window, step, sampleSize, dimensions, levels, new Random(window));

    [Fact]
    public void Every_step_equals_a_build_from_scratch_for_random_shapes()
    {
        var random = new Random(1);
        for (var round = 0; round < 60; round++)
        {
            var window = random.Next(16, 160);
            var (step, sampleSize) = (random.Next(1, window / 3), random.Next(2, Math.Min(40, window)));
            Check(Geometry.Widths[round % 4], window, step, sampleSize, random.Next(1, 6), random.Next(6), random);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Partitionings_without_tables_count_the_same(bool keepsOthers)
    {
        var random = new Random(1);
        IsolationKernel Kernel(int first) => new(new(150, 2), 7, [2, 2, 4, 8, 16, 32], new(7), Geometry.Fastest) { FirstWithTable = first };
        float[] Points(int count) => [.. Enumerable.Range(0, 2 * count).Select(_ => (float)random.Next(9))];
        var (whole, sparing, start) = (Kernel(0), Kernel(4), Points(150));
        sparing.KeepsTables = keepsOthers;
        foreach (var kernel in new[] { whole, sparing })
        {
            kernel.Window.Add(start);
            kernel.Initialise();
        }

        for (var round = 0; round < 60; round++)
        {
            var step = Points(7);
            whole.Update(7, step, (window, points) => window.Add(points));
            sparing.Update(7, step, (window, points) => window.Add(points));
            Assert.Equal(whole.Spheres.Counts, sparing.Spheres.Counts);
        }
    }

    private static void Check(Geometry geometry, int size, int step, int sampleSize, int dimensions, int levels, Random random)
    {
        float[] Point() => [.. Enumerable.Range(0, dimensions).Select(_ => levels > 0 ? random.Next(levels) : (float)random.Gaussian())];
        var kernel = new IsolationKernel(new(size, dimensions), step, Enumerable.Repeat(sampleSize, Partitionings), new(7), geometry);
        var scorer = new ArrivalScorer(kernel, kernel.Partitionings);
        var stream = new List<float[]>();
        for (var round = 0; round < 20; round++)
        {
            var added = round == 0 ? size : step;
            stream.AddRange(Enumerable.Range(0, added).Select(_ => Point()));
            if (round == 0)
            {
                stream.ForEach(point => kernel.Window.Add(point));
                kernel.Initialise();
            }
            else
            {
                kernel.Update(step, stream[^step..], (window, points) => points.ForEach(point => window.Add(point)));
            }

            scorer.Refresh(kernel.Window.Newest(added));
            AssertExact(kernel, scorer, [.. stream[^size..]], Point());
        }
    }

    private static void AssertExact(IsolationKernel kernel, ArrivalScorer scorer, float[][] window, float[] newcomer)
    {
        var obvious = kernel.Partitionings
            .Select(partitioning => partitioning.Centres.ToArray().Select(slot => window[^(kernel.Window.Age(slot) + 1)]))
            .Select(centres => new ObviousPartitioning(window, [.. centres]))
            .ToArray();
        foreach (var (expected, actual) in obvious.Zip(kernel.Partitionings))
        {
            Assert.Distinct(actual.Centres.ToArray());
            Assert.Equal(expected.Radii, actual.Radii.ToArray().Select(radius => radius == float.Epsilon ? 0 : radius));
            Assert.Equal(expected.Counts, actual.Counts.ToArray());
        }

        double Normality(float[] point) => obvious.Sum(partitioning => partitioning.Mass(point)) / ((double)Partitionings * window.Length);
        var normalities = new double[window.Length];
        kernel.Score(kernel.Window.Newest(window.Length), normalities);
        var expectedNormalities = window.Select(Normality).ToArray();
        Assert.Equal(expectedNormalities, normalities);
        Assert.Equal(expectedNormalities.Average(), scorer.MeanNormality, 1e-12);
        Assert.Equal(Normality(newcomer), scorer.Score(newcomer, new float[scorer.Distances], out var nearest));
        Assert.Equal(obvious.Select(partitioning => partitioning.Nearest(newcomer)), nearest.ToArray());
    }
}
