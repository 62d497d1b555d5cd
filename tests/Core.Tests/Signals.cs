using IdkS.Episodes;

namespace IdkS.Core.Tests;

/// <summary>Seeded signals, and a short way to run them through a detector.</summary>
internal static class Signals
{
    private static readonly string[] AllNames = [.. Enumerable.Range(0, 300).Select(index => $"f{index}")];

    public static string[] Names(int count) => AllNames[..count];

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double[][] Make(int rows, int seed, Func<int, Random, double[]> row)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, rows).Select(index => row(index, random))];
    }

    public static double[][] Noise(int rows, int dimensions, int seed = 1) =>
        Make(rows, seed, (_, random) => [.. Enumerable.Range(0, dimensions).Select(_ => random.Gaussian())]);

    public static Verdict[] Run(this Detector detector, IEnumerable<double[]> rows) =>
        [.. rows.Select(row => detector.Observe(AllNames.AsSpan(0, row.Length), row))];

    public static Verdict[] Run(IEnumerable<double[]> rows, DetectorOptions options = null) => new Detector(options).Run(rows);

    /// <summary>What the latest reading says of all a feature's faults.</summary>
    public static Condition ConditionOf(this Detector detector, string feature) =>
        ((IFaultSource)detector).StandingOf(new() { Feature = feature }).Condition;

    /// <summary>The rows that alarmed, counted from 0.</summary>
    public static int[] Alarms(this Verdict[] verdicts) =>
        [.. verdicts.Where(verdict => verdict.Anomaly is not null).Select(verdict => (int)verdict.Reading - 1)];

    /// <summary>Every bit of each verdict, in a form that compares by value.</summary>
    public static string[] Spelt(this IEnumerable<Verdict> verdicts) =>
    [
        .. verdicts.Select(verdict =>
            $"{verdict.Reading} {verdict.Normality} {verdict.Score} {verdict.Anomaly?.Severity} {verdict.Anomaly?.Episode} "
            + $"{verdict.Anomaly?.Kind} {verdict.Anomaly?.Duration} "
            + string.Concat(verdict.Anomaly?.Features ?? [])),
    ];

    public static void AssertFinite(this Verdict[] verdicts) => Assert.All(verdicts.Where(verdict => verdict.Score is not null), verdict =>
    {
        Assert.True(double.IsFinite(verdict.Score.Value));
        Assert.InRange(verdict.Normality.Value, 0, 1);
        Assert.InRange(verdict.Anomaly?.Severity ?? 0, 0, 1);
        Assert.All(verdict.Anomaly?.Features ?? [], cause =>
            Assert.True(double.IsFinite(cause.Value) && double.IsFinite(cause.Expected) && cause.Share is >= 0 and <= 1, $"{cause}"));
    });
}
