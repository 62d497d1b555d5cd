using IdkS.Kernel;
using IdkS.Readings;

namespace IdkS.Learning;

/// <summary>Gives the shape of a few consecutive readings as much weight as their level.</summary>
/// <remarks>
/// A smooth signal moves little within a shingle, so a frozen sensor's flat shingle would lie next to the healthy ones.
/// Magnified, the shingles of a sine form a circle, and a flat one lands in the empty middle.
/// </remarks>
internal static class Shingle
{
    public const float GreatestGain = 20;

    private const int Samples = 127;

    /// <summary>The feature's width over its typical width within a shingle: 1 for noise.</summary>
    public static float Gain(Axis axis, int lags, long from, long to)
    {
        Span<float> shapes = stackalloc float[Samples];
        Span<float> buffer = stackalloc float[lags];
        for (var sample = 0; sample < Samples; sample++)
        {
            var first = Math.Max(0, from + ((to - from) * sample / Samples) - lags + 1);
            var values = axis.Feature.Rows(first, buffer);
            shapes[sample] = Statistics.Distances(values, Statistics.Mean(values)).Mean;
        }

        var shape = Math.Max(axis.Feature.Resolution.Step, Spread.GaussianPeakPerMeanDistance * Statistics.Median(shapes));
        return shape > 0 ? Math.Clamp(axis.Spread.Width / shape, 1, GreatestGain) : 1;
    }

    /// <summary>Moves one feature's coordinates away from their mean.</summary>
    public static void Magnify(Span<float> coordinates, int stride, float gain)
    {
        var mean = Mean(coordinates, stride);
        for (var at = 0; at < coordinates.Length; at += stride)
        {
            coordinates[at] += (float)((gain - 1) * (coordinates[at] - mean));
        }
    }

    /// <summary>The mean of one feature's coordinates, which magnifying leaves as it is.</summary>
    public static double Mean(ReadOnlySpan<float> coordinates, int stride)
    {
        double sum = 0, count = 0;
        for (var at = 0; at < coordinates.Length; at += stride)
        {
            (sum, count) = (sum + coordinates[at], count + 1);
        }

        return sum / count;
    }
}
