using IdkS.Cli.Scoring;

namespace IdkS.Cli.Reporting;

/// <summary>Shares out the numbers that a report has room for, which is what bounds its size.</summary>
internal static class TracePlan
{
    /// <summary>A few megabytes of JSON.</summary>
    private const int Budget = 800_000;

    /// <summary>Rows kept whole on either side of a highlight's peak, or of an incident's start.</summary>
    private const int Context = 60;

    /// <summary>
    /// A small file is kept whole. In a large one, the main highlights and the labelled incidents each get up to a quarter of
    /// the room, and an overview gets the rest.
    /// </summary>
    public static Trace[] For(OrderedDictionary<string, StreamRecord> streams, IEnumerable<Incident> incidents)
    {
        var (peaks, peakNumbers) = Afford(streams.Values
            .SelectMany(stream => stream.Highlights.Select(highlight => (stream, highlight)))
            .OrderByDescending(one => one.highlight.Importance)
            .Select(one => (one.stream, one.highlight.Reading)));
        var (starts, startNumbers) = Afford(incidents.OrderBy(one => one.Caught).Select(one => (streams[one.Stream], one.FirstRow)));

        var numbers = streams.Values.Sum(stream => stream.Readings * Columns(stream));
        var stretch = numbers <= Budget ? 1 : (Trace.PointsPerStretch * numbers / (Budget - peakNumbers - startNumbers)) + 1;
        return [.. streams.Values.Select(stream =>
        {
            var (readings, rows) = (Around(peaks[stream]), Around(starts[stream]));
            return new Trace(Sample.ValueOf(stream.Features.Count), stream.Readings, stretch, IsKeptWhole);

            bool IsKeptWhole(long reading, long row) => readings.Contains(reading) || rows.Contains(row);
        })];
    }

    /// <summary>The first places that fit a quarter of the room, and the numbers that they take.</summary>
    private static (ILookup<StreamRecord, long> Places, int Numbers) Afford(IEnumerable<(StreamRecord Stream, long At)> places)
    {
        var (afforded, numbers) = (new List<(StreamRecord Stream, long At)>(), 0);
        foreach (var place in places.TakeWhile(_ => numbers < Budget / 4))
        {
            afforded.Add(place);
            numbers += ((2 * Context) + 1) * Columns(place.Stream);
        }

        return (afforded.ToLookup(place => place.Stream, place => place.At), numbers);
    }

    private static HashSet<long> Around(IEnumerable<long> centres) =>
        [.. centres.SelectMany(centre => Enumerable.Range(-Context, (2 * Context) + 1).Select(offset => centre + offset))];

    /// <summary>The features, what is implied for some, the score, the row and the time.</summary>
    private static int Columns(StreamRecord stream) => stream.Features.Count + stream.Misfits.Count + 3;
}
