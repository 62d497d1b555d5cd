namespace IdkS.Telemetry.Files.Signals;

/// <summary>Settles what the words beside lone values name. Unlike the service, it can look at a file's later rows first.</summary>
internal sealed class Words
{
    private readonly Dictionary<string, (WordWatch Watch, HashSet<string> Features, long Age)> _streams = [];
    private readonly HashSet<(string Stream, Word Word)> _seen = [];

    /// <summary>The names of the words that have proved to be signals, in any stream.</summary>
    private HashSet<string> Signals { get; init; } = [];

    /// <summary>A word that has named nothing, if one has.</summary>
    public Word? Unused { get; private set; }

    /// <summary>For reading the rows again, with what they have shown.</summary>
    public Words Again() => new() { Signals = [.. Signals, .. _seen.Where(HasSignals).Select(seen => seen.Word.Name)] };

    public SourceRow Apply(SourceRow row)
    {
        var (reading, word) = (row.Reading, row.Reading.Word);
        if (word is not null && Signals.Contains(word.Name))
        {
            return row;
        }

        if (!_streams.TryGetValue(reading.Stream, out var stream) && (word is null || _streams.Count == StreamWatch.MostStreams))
        {
            return row;
        }

        var (watch, features) = (stream.Watch ?? new(), stream.Features ?? []);
        watch.Observe(reading, stream.Age);
        reading = watch.Name(reading, features);
        _streams[reading.Stream] = (watch, features, stream.Age + 1);
        if (word is not null && _seen.Count < StreamWatch.MostStreams && _seen.Add((reading.Stream, word)))
        {
            features.UnionWith(reading.Names);
            Unused ??= reading.Names.Contains(word.Name) ? null : word;
        }

        return row with { Reading = reading };
    }

    private bool HasSignals((string Stream, Word Word) seen) => _streams[seen.Stream].Watch.AreSignals;
}
