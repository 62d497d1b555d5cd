using IdkS.Kernel;

namespace IdkS.Readings;

/// <summary>Where a feature lies and how far it strays, in offsets from its origin.</summary>
/// <remarks>
/// The window is cut into blocks, each block is summarised, and quantiles are taken over the blocks.
/// So a habit shows, because it is in most blocks, and an incident or a wild reading does not.
/// </remarks>
/// <param name="Middle">The median of the blocks' means, or of the last three if the feature holds its level.</param>
/// <param name="Width">The typical mean distance from the middle, stretched to equal <paramref name="Peak"/> on Gaussian noise.</param>
/// <param name="Peak">The typical block's greatest distance from the middle: about 2.7 σ on Gaussian noise.</param>
internal readonly record struct Spread(float Middle, float Width, float Peak)
{
    public const int BlockLength = 100;

    public const float GaussianPeakPerMeanDistance = 3.4f;

    // Offline IDK measures a whole data set, whose summaries would not fit on the stack.
    private const int MostOnStack = 1024;

    public static Spread Of(Feature feature, long from, long to)
    {
        var length = (int)Math.Min(BlockLength, to - from);
        var blocks = (int)((to - from) / length);
        Span<float> buffer = stackalloc float[length];
        var summaries = blocks <= MostOnStack ? stackalloc float[3 * blocks] : new float[3 * blocks];
        Span<float> means = summaries[..blocks], distances = summaries[blocks..^blocks], peaks = summaries[^blocks..];

        // Blocks are numbered from the newest, and first measured from their own means.
        for (var block = 0; block < blocks; block++)
        {
            var values = feature.Rows(to - ((block + 1L) * length), buffer);
            means[block] = Statistics.Mean(values);
            (distances[block], peaks[block]) = Statistics.Distances(values, means[block]);
        }

        // A feature that holds its level is measured by its noise alone, so that a shift does not dull it for a whole window.
        var level = HoldsItsLevel(means, distances);
        var middle = Statistics.Median(level ? means[..3] : means);
        for (var block = 0; !level && block < blocks; block++)
        {
            (distances[block], peaks[block]) = Statistics.Distances(feature.Rows(to - ((block + 1L) * length), buffer), middle);
        }

        var step = feature.Resolution.Step;

        // The median alone would take a machine that runs a third of the time for a constant.
        var width = GaussianPeakPerMeanDistance * Math.Max(Statistics.Median(distances), Statistics.Quantile(distances, 0.8) / 2);
        return new(middle, Math.Max(step, width), Math.Max(step, Statistics.Median(peaks)));
    }

    /// <summary>Whether the blocks are about equally noisy, and most lie at the level of the one before.</summary>
    private static bool HoldsItsLevel(ReadOnlySpan<float> means, ReadOnlySpan<float> distances)
    {
        var noise = Statistics.Quantile(distances, 0.25);
        var moves = 0;
        for (var block = 1; block < means.Length; block++)
        {
            moves += Math.Abs(means[block] - means[block - 1]) < noise / 2 ? 0 : 1;
        }

        return means.Length >= 5 && 4 * moves < means.Length && Statistics.Quantile(distances, 0.75) < 1.25 * noise;
    }
}
