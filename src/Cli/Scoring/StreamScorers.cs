using System.Runtime.InteropServices;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>The service's detector for each stream of a file.</summary>
internal sealed class StreamScorers(DetectorOptions options, RuleBook rules, bool hasGroups = false)
{
    /// <summary>The kernel's tables make a detector faster, and ten times as large. Later streams do without.</summary>
    private const int StreamsWithTables = 100;

    private readonly Dictionary<string, RuledStream> _streams = [];
    private readonly List<ScoredRow> _scored = [];

    public ScoredRow Score(FileRow row) => StreamOf(row).Score(row);

    /// <summary>Scores on every core. One core takes all of a stream's rows, so that its model stays in that core's cache.</summary>
    /// <returns>In the order of the rows, and good until the next call. Their detectors have gone on to the last of them.</returns>
    public List<ScoredRow> Score(List<FileRow> rows)
    {
        Dictionary<RuledStream, List<int>> places = [];
        for (var place = 0; place < rows.Count; place++)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(places, StreamOf(rows[place]), out _) ??= []).Add(place);
        }

        _scored.Clear();
        CollectionsMarshal.SetCount(_scored, rows.Count);
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(places, cores, stream => stream.Value.ForEach(place =>
            CollectionsMarshal.AsSpan(_scored)[place] = stream.Key.Score(rows[place])));
        return _scored;
    }

    /// <summary>The samples that no row has brought yet.</summary>
    public IEnumerable<Sample> TakeSamples() => _streams.Values.Select(stream => stream.TakeSample(kept: 0)).OfType<Sample>();

    private RuledStream StreamOf(in FileRow row)
    {
        var id = row.Reading.Stream;
        return CollectionsMarshal.GetValueRefOrAddDefault(_streams, id, out _) ??=
            new(new(options) { Frugal = _streams.Count > StreamsWithTables }, rules.For(id, options), hasGroups ? new() : null);
    }
}
