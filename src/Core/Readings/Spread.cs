using IdkS.Kernel;

namespace IdkS.Readings;

/// <summary>Where a feature lies and how far it strays, in offsets from its origin.</summary>
/// <remarks>
/// The window is cut into blocks, each block is summarised, and quantiles are taken over the blocks.
/// So a habit shows, because it is in most blocks, and an incident or a wild reading does not.
/// </remarks>
/// <param name="Middle">The median of the blocks' means.</param>
/// <param name="Width">The typical mean distance from the middle, stretched to equal <paramref name="Peak"/> on Gaussian noise.</param>
/// <param name="Peak">The typical block's greatest distance from the middle: about 2.7 σ on Gaussian noise.</param>
/// <param name="Reach">How far the feature can be expected to stray at all: the typical peak, or far more if the peaks disagree.</param>
internal readonly record struct Spread(float Middle, float Width, float Peak, float Reach)
{
    public const int BlockLength = 100;

    public const float GaussianPeakPerMeanDistance = 3.4f;

    // The upper quartile of Gaussian noise's peaks is seldom more than this many times the lower.
    private const double SteadyRatio = 1.4;

    public static Spread Of(Feature feature, long from, long to)
    {
        var length = (int)Math.Min(BlockLength, to - from);
        var blocks = (int)((to - from) / length);
        Span<float> buffer = stackalloc float[length];
        var summaries = blocks <= 1024 ? stackalloc float[2 * blocks] : new float[2 * blocks];
        Span<float> means = summaries[..blocks], peaks = summaries[blocks..];
        for (var block = 0; block < blocks; block++)
        {
            means[block] = Statistics.Mean(feature.Rows(to - ((block + 1L) * length), buffer));
        }

        var middle = Statistics.Median(means);
        for (var block = 0; block < blocks; block++)
        {
            var (sum, peak) = Statistics.Distances(feature.Rows(to - ((block + 1L) * length), buffer), middle);
            (means[block], peaks[block]) = (sum / length, peak);
        }

        var step = feature.Resolution.Step;

        // The median alone would take a machine that runs a third of the time for a constant.
        var width = GaussianPeakPerMeanDistance * Math.Max(Statistics.Median(means), Statistics.Quantile(means, 0.8) / 2);
        return new(middle, Math.Max(step, width), Math.Max(step, Statistics.Median(peaks)), Math.Min(float.MaxValue, step + ReachOf(peaks)));
    }

    private static float ReachOf(ReadOnlySpan<float> peaks)
    {
        double calm = Statistics.Quantile(peaks, 0.25), busy = Statistics.Quantile(peaks, 0.75);
        var unrest = Math.Max(1, busy / (SteadyRatio * calm));
        return calm > 0 ? (float)Math.Min(float.MaxValue, Statistics.Median(peaks) * unrest * unrest * unrest * unrest) : float.MaxValue;
    }
}
