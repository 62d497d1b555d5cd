using IdkS.Kernel;
using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Core.Tests.Kernel;

public class SamplingTests
{
    /// <summary>The paper's Proposition 1: after any number of steps, each of the C(ω, ψ) centre sets is as likely as any other.</summary>
    [Theory]
    [InlineData(7, 2, 3, 0, 35)]
    [InlineData(7, 2, 3, 1, 35)]
    [InlineData(7, 2, 3, 9, 35)]
    [InlineData(8, 3, 2, 5, 28)]
    [InlineData(6, 1, 3, 11, 20)]
    [InlineData(8, 5, 4, 4, 70)]
    public void Centre_sets_stay_uniform_over_the_window(int size, int step, int sampleSize, int steps, int sets)
    {
        const int Partitionings = 7000;
        var kernel = new IsolationKernel(new(size, 1), step, Enumerable.Repeat(sampleSize, Partitionings), new(11), Geometry.Fastest);
        Add(kernel.Window, size);
        kernel.Initialise();
        for (var left = steps; left > 0; left--)
        {
            kernel.Update(step, step, Add);
        }

        var seen = kernel.Partitionings
            .CountBy(partitioning => partitioning.Centres.ToArray().Sum(slot => 1 << kernel.Window.Age(slot)))
            .ToArray();
        var expected = (double)Partitionings / sets;
        var chiSquared = seen.Sum(set => (set.Value - expected) * (set.Value - expected) / expected);

        // χ² has mean k and variance 2k, for k degrees of freedom. Four deviations is a chance under 1 in 1,000.
        Assert.Equal(sets, seen.Length);
        Assert.InRange(chiSquared, 0, sets - 1 + (4 * Math.Sqrt(2.0 * (sets - 1))));
    }

    [Fact]
    public void Only_obsolete_centres_are_replaced_and_only_by_new_points()
    {
        var kernel = new IsolationKernel(new(50, 1), 7, Enumerable.Repeat(10, 30), new(3), Geometry.Fastest);
        Add(kernel.Window, 50);
        kernel.Initialise();
        int[] Ages() => [.. kernel.Partitionings.SelectMany(partitioning => partitioning.Centres.ToArray()).Select(kernel.Window.Age)];
        var before = Ages();

        kernel.Update(7, 7, Add);

        Assert.All(before.Zip(Ages()), age => Assert.True(age.First + 7 < 50 ? age.Second == age.First + 7 : age.Second < 7));
    }

    private static void Add(SlidingWindow window, int points)
    {
        for (; points > 0; points--)
        {
            window.Add([window.NextSlot]);
        }
    }
}
