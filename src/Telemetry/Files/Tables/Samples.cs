namespace IdkS.Telemetry.Files.Tables;

/// <summary>What the first values of a column say about it.</summary>
internal static class Samples
{
    /// <summary>Fewer values than this can rise evenly by chance.</summary>
    private const int FewestSteps = 8;

    public static bool Mostly<T>(this IEnumerable<T> values, Func<T, bool> test) => values.Sum(value => test(value) ? 1 : -1) > 0;

    /// <summary>Ids and counters are whole numbers, and clocks go one way. A column that does neither measures something.</summary>
    public static bool Wanders(double[] values) => !values.All(double.IsInteger) && RisesAndFalls(values);

    public static bool RisesAndFalls(double[] values) =>
        Math.Min(Steps(values).Count(step => step > 0), Steps(values).Count(step => step < 0)) * 10 > values.Length;

    public static bool NeverFalls(double[] values) => Steps(values).All(step => step >= 0);

    public static bool Climbs(double[] values) =>
        Steps(values).Count(step => step > 0) > 20 * Math.Max(1, Steps(values).Count(step => step < 0));

    public static bool RisesEvenly(double[] values) =>
        values.Length > FewestSteps
        && values[1] - values[0] is > 0 and var first
        && Steps(values).All(step => Math.Abs(step - first) < first / 100);

    public static bool CountsRows(double[] values) => RisesEvenly(values) && values is [0, 1, ..] or [1, 2, ..];

    public static IEnumerable<double> Steps(double[] values) => values.Zip(values.Skip(1), (before, after) => after - before);
}
