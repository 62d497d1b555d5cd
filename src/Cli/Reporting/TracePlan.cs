namespace IdkS.Cli.Reporting;

/// <summary>Shares out the numbers that a report has room for, which is what bounds its size.</summary>
internal static class TracePlan
{
    /// <summary>A few megabytes of JSON.</summary>
    public const int Budget = 800_000;

    /// <summary>Readings kept whole on either side of a highlight's peak.</summary>
    public const int Context = 60;

    /// <summary>A small file is kept whole. In a large one, half the room goes to an overview and half to the main highlights.</summary>
    public static Trace[] For(IReadOnlyList<StreamRecord> streams)
    {
        var numbers = streams.Sum(stream => stream.Readings * Columns(stream));
        var stretch = numbers <= Budget ? 1 : (long)Math.Ceiling(Trace.PointsPerStretch * numbers / (Budget / 2.0));
        var room = Budget / 2;
        var peaks = streams
            .SelectMany(stream => stream.Highlights.Select(highlight => (Stream: stream, Highlight: highlight)))
            .OrderByDescending(one => one.Highlight.Importance)
            .TakeWhile(one => (room -= ((2 * Context) + 1) * Columns(one.Stream)) >= 0)
            .ToLookup(one => one.Stream, one => one.Highlight.Reading);

        return [.. streams.Select(stream => new Trace(
            1 + stream.Features.Count,
            stream.Readings,
            stretch,
            [.. peaks[stream].SelectMany(peak => Enumerable.Range(-Context, (2 * Context) + 1).Select(offset => peak + offset))]))];
    }

    /// <summary>The features, the score, the row and the time.</summary>
    private static int Columns(StreamRecord stream) => stream.Features.Count + 3;
}
