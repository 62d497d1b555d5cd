using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IdkS.Kernel;

/// <summary>Summaries of short runs of floats, none NaN. Sums always take four lanes, so they round alike on every processor.</summary>
internal static class Statistics
{
    public static float SumOfDifferences(ReadOnlySpan<float> values, float from)
    {
        var sums = Vector128<float>.Zero;
        for (var first = 0; first < values.Length; first += 4)
        {
            sums += Four(values, first, from) - Vector128.Create(from);
        }

        return Total(sums);
    }

    /// <summary>Measured from one of the values, so that the mean of a constant is exact.</summary>
    public static float Mean(ReadOnlySpan<float> values) => values[0] + (SumOfDifferences(values, values[0]) / values.Length);

    /// <summary>The mean and the greatest of the values' distances from one value.</summary>
    public static (float Mean, float Peak) Distances(ReadOnlySpan<float> values, float from)
    {
        Vector128<float> sums = default, peaks = default;
        for (var first = 0; first < values.Length; first += 4)
        {
            var distances = Vector128.Abs(Four(values, first, from) - Vector128.Create(from));
            (sums, peaks) = (sums + distances, Vector128.MaxNative(peaks, distances));
        }

        return (Total(sums) / values.Length, Math.Max(Math.Max(peaks[0], peaks[1]), Math.Max(peaks[2], peaks[3])));
    }

    /// <summary>The lower of the two middle values, so that of two values a wild one never wins.</summary>
    public static float Median(ReadOnlySpan<float> values) => Quantile(values, 0.5);

    public static float Quantile(ReadOnlySpan<float> values, double share) => Ranked(values, (int)(share * (values.Length - 1)));

    /// <summary>The value that sorting would put at an index. Each trial narrows the range, so few need their rank counted.</summary>
    public static float Ranked(ReadOnlySpan<float> values, int index)
    {
        // The answer is the greatest value with no more than `index` values below it.
        float best = float.NegativeInfinity, tooHigh = float.PositiveInfinity;
        foreach (var value in values)
        {
            if (value > best & value < tooHigh)
            {
                var below = CountBelow(values, value);
                if (below == index)
                {
                    return value;
                }

                (best, tooHigh) = below < index ? (value, tooHigh) : (best, value);
            }
        }

        return best;
    }

    public static int CountBelow(ReadOnlySpan<float> values, float limit)
    {
        var counts = Vector<int>.Zero;
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (var vector in vectors)
        {
            counts -= Vector.LessThan(vector, new Vector<float>(limit));
        }

        var count = Vector.Sum(counts);
        foreach (var value in values[(vectors.Length * Vector<float>.Count)..])
        {
            count += value < limit ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Four(ReadOnlySpan<float> values, int first, float padding) => (values.Length - first) switch
    {
        >= 4 => Vector128.LoadUnsafe(in values[first]),
        3 => Vector128.Create(values[first], values[first + 1], values[first + 2], padding),
        2 => Vector128.Create(values[first], values[first + 1], padding, padding),
        _ => Vector128.Create(values[first], padding, padding, padding),
    };

    private static float Total(Vector128<float> sums) => sums[0] + sums[1] + sums[2] + sums[3];
}
