using System.Globalization;

namespace IdkS.Cli.Reporting;

/// <summary>Shorter forms of long lists of numbers.</summary>
internal static class Compact
{
    /// <summary>Each number as its difference from the last one before it. Nulls stay.</summary>
    public static IEnumerable<long?> Deltas(IEnumerable<long?> numbers)
    {
        long previous = 0;
        foreach (var number in numbers)
        {
            yield return number - previous;
            previous = number ?? previous;
        }
    }

    /// <summary>Six significant digits, or more where the values are far larger than their steps, as a meter's are.</summary>
    public static IEnumerable<double?> Signal(double[] values)
    {
        double[] steps = [.. values.Zip(values.Skip(1), (a, b) => Math.Abs(a - b)).Where(step => step > 0).Order()];
        var usualStep = steps.Length > 0 ? steps[steps.Length / 2] : 0;
        return values.Select(value => Round(value, (int)Math.Clamp(Math.Log10(Math.Abs(value) / usualStep) + 3, 6, 17)));
    }

    /// <summary>To significant digits. NaN, which JSON lacks, becomes null.</summary>
    public static double? Round(double value, int digits = 4)
    {
        var rounded = double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return double.IsNaN(value) ? null : double.IsFinite(rounded) ? rounded : value;
    }
}
