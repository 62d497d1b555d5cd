namespace IdkS.Telemetry.Files;

/// <summary>Holds a file's streams to the service's limits, and minds their gaps. A table tells its own gaps, by column.</summary>
internal sealed class StreamWatch(Notes notes, bool tellsGaps)
{
    public const int MostStreams = 100_000;

    private readonly Dictionary<string, (Reading Last, HashSet<string> Features)> _streams = [];

    /// <summary>A reading with no values at all repeats its stream's last one. Null if there is none yet.</summary>
    public Reading? Admit(Reading reading, long line)
    {
        reading = reading with { Stream = Messages.Composed(reading.Stream) };
        var isKnown = _streams.TryGetValue(reading.Stream, out var stream);
        reading = isKnown ? reading with { Stream = stream.Last.Stream } : reading; // Rows that wait share one id.
        if (reading.Names.Length == 0)
        {
            notes.Add(isKnown ? "a row with no values repeats the last ones" : "skipped a row with no values", line, () => "");
            return isKnown ? stream.Last with { Time = reading.Time } : null;
        }

        var features = isKnown ? stream.Features : [];
        var hasLongName = false;
        if (reading.Names != stream.Last.Names)
        {
            features.UnionWith(reading.Names);
            hasLongName = Array.Exists(reading.Names, name => name.Length > Limits.NameLength);
        }

        if (tellsGaps && reading.Names.Length < features.Count)
        {
            TellGap(features.Except(reading.Names), line);
        }

        _streams[reading.Stream] = (reading, features);
        var excess = hasLongName
            ? $"the signal's name is longer than the limit of {Limits.NameLength} characters"
            : Excess(reading.Stream, features.Count);
        return excess is null ? reading : throw new BadFileException(Texts.Printable($"{notes.Where(line)}: {excess}."));
    }

    private void TellGap(IEnumerable<string> absent, long line) =>
        notes.Add(Notes.MissingValue, line, () => $": no number for {Texts.Quote(absent.First())}");

    private string? Excess(string id, int features) => (id.Length, features, _streams.Count) switch
    {
        ( > Limits.IdLength, _, _) => $"the stream's id is longer than the limit of {Limits.IdLength} characters",
        (_, > Limits.Features, _) => $"the stream has more than the limit of {Limits.Features} features. Leave some out with --ignore",
        (_, _, > MostStreams) => $"more than {Messages.Count(MostStreams, "stream")}. If the ids are not devices, use --ignore on them",
        _ => null,
    };
}
