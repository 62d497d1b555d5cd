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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        if (values.Length == 4 * Vector256<float>.Count)
        {
            return RankedOf32(values, index);
        }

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

    /// <summary>Sorts numbers. Where they are few, to count each one's rank costs less than the branches of a sort.</summary>
    public static void Sort(Span<double> values)
    {
        if (values.Length > 256)
        {
            values.Sort();
            return;
        }

        Span<double> padded = stackalloc double[(values.Length + 7) & ~7];
        padded.Fill(double.PositiveInfinity);
        values.CopyTo(padded);
        values.Fill(double.NegativeInfinity);
        var fours = MemoryMarshal.Cast<double, Vector256<double>>(padded);
        foreach (var value in padded[..values.Length])
        {
            Vector256<long> below = default, alsoBelow = default;
            for (var (at, each) = (0, Vector256.Create(value)); at < fours.Length; at += 2)
            {
                below -= Vector256.LessThan(fours[at], each).AsInt64();
                alsoBelow -= Vector256.LessThan(fours[at + 1], each).AsInt64();
            }

            values[(int)Vector256.Sum(below + alsoBelow)] = value;
        }

        // Equal values share a rank, and leave the places after it empty.
        for (var rank = 1; rank < values.Length; rank++)
        {
            values[rank] = double.MaxNative(values[rank - 1], values[rank]);
        }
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

    // Each reading needs one of these. To rank every value costs less than the branches that trials mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float RankedOf32(ReadOnlySpan<float> values, int index)
    {
        var all = MemoryMarshal.Cast<float, Vector256<float>>(values);
        Vector256<int> a = default, b = default, c = default, d = default;
        foreach (var value in values)
        {
            var each = Vector256.Create(value);
            (a, b) = (a - Vector256.LessThan(each, all[0]).AsInt32(), b - Vector256.LessThan(each, all[1]).AsInt32());
            (c, d) = (c - Vector256.LessThan(each, all[2]).AsInt32(), d - Vector256.LessThan(each, all[3]).AsInt32());
        }

        var best = Vector256.MaxNative(Kept(all[0], a), Kept(all[1], b));
        best = Vector256.MaxNative(best, Vector256.MaxNative(Kept(all[2], c), Kept(all[3], d)));
        var four = Vector128.MaxNative(best.GetLower(), best.GetUpper());
        return float.MaxNative(float.MaxNative(four[0], four[1]), float.MaxNative(four[2], four[3]));

        Vector256<float> Kept(Vector256<float> some, Vector256<int> below) => Vector256.ConditionalSelect(
            Vector256.GreaterThan(below, Vector256.Create(index)).AsSingle(), Vector256.Create(float.NegativeInfinity), some);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Four(ReadOnlySpan<float> values, int first, float padding) => (values.Length - first) switch
    {
        >= 4 => Vector128.LoadUnsafe(in values[first]),
        3 => Vector128.Create(values[first], values[first + 1], values[first + 2], padding),
        2 => Vector128.Create(values[first], values[first + 1], padding, padding),
        _ => Vector128.Create(values[first], padding, padding, padding),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Total(Vector128<float> sums) => sums[0] + sums[1] + sums[2] + sums[3];
}
