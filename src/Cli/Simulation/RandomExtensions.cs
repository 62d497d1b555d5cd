namespace IdkS.Cli.Simulation;

internal static class RandomExtensions
{
    /// <summary>A draw with mean 0 and standard deviation 1.</summary>
    public static double NextGaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
