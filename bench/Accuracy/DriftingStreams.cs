using IdkS.Cli.Simulation;

namespace IdkS.Bench.Accuracy;

/// <summary>Two Gaussian clusters, with 5% of readings scattered evenly over a square, at least 4 σ from both.</summary>
internal static class DriftingStreams
{
    public const int ReadingsBetweenJumps = 5000;

    private const double Sigma = 0.5;
    private const double Extent = 12;

    private static readonly string[] Names = ["x", "y"];

    /// <summary>The clusters circle each other twice, and their distance breathes.</summary>
    public static DataSet Gradual(int rows) => Generate("Two moving clusters", rows, row =>
    {
        var angle = 2 * Math.Tau * row / rows;
        var (x, y) = (Math.Cos(angle) * (6 + (3 * Math.Sin(2.5 * angle))), Math.Sin(angle) * (6 + (3 * Math.Sin(2.5 * angle))));
        return [(x, y), (-x, -y)];
    });

    /// <summary>Both clusters jump to new random places at fixed intervals.</summary>
    public static DataSet Abrupt(int jumps)
    {
        var random = new Random(2);
        var places = Enumerable.Range(0, jumps + 1).Select(_ => new[] { Anywhere(random, 9), Anywhere(random, 9) }).ToArray();
        return Generate("Abrupt drifts", places.Length * ReadingsBetweenJumps, row => places[row / ReadingsBetweenJumps]);
    }

    private static (double X, double Y) Anywhere(Random random, double extent) =>
        (extent * ((2 * random.NextDouble()) - 1), extent * ((2 * random.NextDouble()) - 1));

    private static DataSet Generate(string name, int rows, Func<int, (double X, double Y)[]> centresAt)
    {
        var random = new Random(1);
        return new(name, [.. Enumerable.Range(0, rows).Select(row => Draw(centresAt(row), random))]);
    }

    private static DataSet.Row Draw((double X, double Y)[] centres, Random random)
    {
        if (random.NextDouble() >= 0.05)
        {
            var (x, y) = centres[random.Next(centres.Length)];
            return new(Names, [x + (Sigma * random.NextGaussian()), y + (Sigma * random.NextGaussian())], false);
        }

        while (true)
        {
            var (x, y) = Anywhere(random, Extent);
            if (centres.All(centre => double.Hypot(x - centre.X, y - centre.Y) > 4 * Sigma))
            {
                return new(Names, [x, y], true);
            }
        }
    }
}
