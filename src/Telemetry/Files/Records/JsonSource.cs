using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Records;

/// <summary>JSON Lines or a JSON array. Each record goes through the service's own decoder, as if it were an event.</summary>
internal sealed class JsonSource : IRowSource
{
    private readonly FileSettings _settings;
    private readonly Notes _notes;
    private readonly EventDecoder _decoder;
    private readonly IEnumerator<JsonRecord> _records;
    private readonly List<SourceRow> _sample = [];

    public JsonSource(FileText text, FileSettings settings, Notes notes)
    {
        (_settings, _notes, _records) = (settings, notes, new JsonRecords(text).Read().GetEnumerator());
        _decoder = CreateDecoder(settings);
        var survey = new FieldSurvey(settings);
        while (_sample.Count < IRowSource.SampleRows && _records.MoveNext())
        {
            survey.AddFields(_records.Current.Value);
            var rows = Decode(_records.Current);
            _sample.AddRange(rows);
            survey.AddReadings(rows.Select(row => row.Reading));
        }

        if (_sample.Count == 0)
        {
            throw new BadFileException($"The file holds no readings. {string.Join(' ', notes.Take())}".TrimEnd());
        }

        Columns = survey.Finish();
    }

    public ColumnUses Columns { get; }

    public IEnumerable<SourceRow> Read()
    {
        foreach (var row in _sample)
        {
            yield return row;
        }

        while (_records.MoveNext())
        {
            foreach (var row in Decode(_records.Current))
            {
                yield return row;
            }
        }
    }

    private static EventDecoder CreateDecoder(FileSettings settings)
    {
        try
        {
            return new(new() { StreamPath = settings.StreamColumn, Exclude = string.Join(',', settings.Ignore) });
        }
        catch (ArgumentException error)
        {
            throw new BadFileException(Texts.Printable($"--stream-column or --ignore is not a path: {error.Message}"), error);
        }
    }

    private SourceRow[] Decode(JsonRecord record)
    {
        // Exclude concerns only features, and an ignored field must not name the stream or give the time either.
        foreach (var ignored in _settings.Ignore)
        {
            record.Value.At(ignored)?.Become(null);
        }

        var label = _settings.Label is { } path ? record.Value.At(path)?.Take() : null;
        var decoded = _decoder.Decode(record.Value, record.MayHaveShape);
        if (decoded.Readings.Count == 0)
        {
            _notes.Add("skipped a record", record.Line, () => $": {decoded.Rejection ?? "It is not telemetry."}");
        }

        return [.. decoded.Readings.Select(reading => WithLabel(record, reading, label))];
    }

    /// <summary>Inside an envelope or a list, the label arrives as one of the features.</summary>
    private SourceRow WithLabel(JsonRecord record, Reading reading, JsonValue? label)
    {
        var (_, _, names, values) = reading;
        if (Array.FindIndex(names, name => name.Equals(_settings.Label, StringComparison.OrdinalIgnoreCase)) is >= 0 and var at)
        {
            label = new(JsonKind.Number, number: values[at]);
            reading = reading with { Names = [.. names[..at], .. names[(at + 1)..]], Values = [.. values[..at], .. values[(at + 1)..]] };
        }

        var written = label?.Text ?? (label?.Number is { } number ? FormattableString.Invariant($"{number}") : null);
        string Where() => $"Line {record.Line}, field {Texts.Quote(_settings.Label!)}";
        return new(record.Line, record.Offset, reading, written is null ? null : Labels.Parse(written, Where));
    }
}
