using System.Text;
using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Records;

/// <summary>Records from JSON or another format. Each goes through the service's own decoder, as if it were an event.</summary>
internal sealed class JsonSource : IRowSource
{
    /// <summary>Where the id that several fields make is put for the decoder.</summary>
    private const string JoinedId = "$stream";

    /// <summary>It bounds the places kept for records with no readings, before the first that have some.</summary>
    private const int MostSampled = 100_000;

    private readonly FileSettings _settings;
    private readonly Notes _notes;
    private readonly EventDecoder _decoder;
    private readonly IEnumerator<JsonRecord> _records;
    private readonly List<SourceRow> _sample = [];
    private string? _firstSkipped;

    public JsonSource(IEnumerable<JsonRecord> records, FileSettings settings, Notes notes)
    {
        (_settings, _notes, _records) = (settings, notes, records.GetEnumerator());
        _decoder = CreateDecoder(settings);
        var survey = new FieldSurvey(settings);
        for (var readings = 0; readings < IRowSource.SampleRows && _records.MoveNext();)
        {
            var rows = Decode(_records.Current, survey);
            _sample.AddRange(rows.Where(row => HasValues(row) || _sample.Count < MostSampled));
            readings += rows.Count(HasValues);
        }

        if (!_sample.Exists(HasValues))
        {
            throw BadFileException.Nothing($"The file holds no readings. {_firstSkipped}".TrimEnd());
        }

        Columns = survey.Finish(notes);
    }

    public ColumnUses Columns { get; }

    /// <summary>In long format, a record whose value is bad or missing keeps its place as a row.</summary>
    public IEnumerable<SourceRow> Read() =>
        _sample.Concat(_records.Rest().SelectMany(record => Decode(record))).Where(row => Columns.IsLong || HasValues(row));

    private static bool HasValues(SourceRow row) => row.Reading.Names.Length > 0;

    private static EventDecoder CreateDecoder(FileSettings settings)
    {
        try
        {
            var streamPath = settings.StreamColumns.Count > 1 ? JoinedId : settings.StreamColumns.SingleOrDefault();
            return new(new() { StreamPath = streamPath, Exclude = string.Join(',', settings.Ignore) });
        }
        catch (ArgumentException error)
        {
            throw new BadFileException(Texts.Printable($"--stream-column or --ignore is not a path: {error.Message}"), error);
        }
    }

    private SourceRow[] Decode(JsonRecord record, FieldSurvey? survey = null)
    {
        var stored = StoredEvent.Unpack(record.Value);
        survey?.AddFields(record.Value);
        var label = _settings.Label is { } path ? record.Value.At(path)?.Take() : null;
        if (_settings.Ignore.Count > 0 || _settings.StreamColumns.Count > 1)
        {
            ApplyOptions(record.Value, new string?[_settings.StreamColumns.Count > 1 ? _settings.StreamColumns.Count : 0]);
        }

        var decoded = stored is null ? _decoder.Decode(record.Value, record.MayHaveShape)
            : stored.IsTelemetry ? _decoder.Decode(stored.Properties, record.Value)
            : new([], null);
        var readings = stored is null ? decoded.Readings : [.. decoded.Readings.Select(stored.Date)];
        survey?.AddReadings(readings);
        if (readings.Count == 0)
        {
            var reason = decoded.Rejection ?? "It is not telemetry, or its value is marked as bad.";
            _firstSkipped ??= $"{_notes.Unit} {record.Line}: {reason}";
            _notes.Add("skipped a record", record.Line, () => $": {reason}");
            var origin = Decoding.Describe(record.Value, Origin.Unknown);
            readings = [new(origin.Stream ?? Reading.DefaultStream, origin.Time, [], [])];
        }

        var rows = new SourceRow[readings.Count];
        for (var i = 0; i < rows.Length; i++)
        {
            var (reading, isAnomaly) = _settings.Label is null ? (readings[i], null) : TakeLabel(record, readings[i], label);
            rows[i] = new(record.Line, record.Progress, reading with { SpareTexts = null }, isAnomaly)
            {
                Tags = TagsOf(reading),
                Enqueued = stored?.Enqueued,
            };
        }

        return rows;
    }

    /// <summary>
    /// Exclude concerns only features, and an ignored field must not name the stream or give the time either. The fields of an id may
    /// stand at several levels, so those found further out are handed down.
    /// </summary>
    private void ApplyOptions(JsonValue value, string?[] outerId)
    {
        foreach (var ignored in value.Name is null || StoredEvent.IsBody(value.Name.Text) ? _settings.Ignore : [])
        {
            value.At(ignored)?.Become(null);
        }

        string?[] id = [.. outerId.Select((outer, i) => value.At(_settings.StreamColumns[i])?.Take().Text ?? outer)];
        foreach (var child in value.Children.Where(child => child.IsContainer))
        {
            ApplyOptions(child, id);
        }

        if (value.Kind == JsonKind.Object && !id.SequenceEqual(outerId))
        {
            var joined = Encoding.UTF8.GetBytes(StreamIds.Join(id));
            value.First = new(JsonKind.Text, joined) { Name = FieldName.Of(JoinedId), Next = value.First };
        }
    }

    private Tag[] TagsOf(Reading reading) => reading.SpareTexts is null
        ? []
        : [.. reading.SpareTexts
            .Where(spare => !_settings.Ignore.Any(name => FieldSurvey.Holds(spare.Field, name)))
            .Select(spare => new Tag(spare.Field, Texts.Decode(spare.Raw.Span) ?? ""))];

    /// <summary>Inside an envelope or a list, the label arrives as one of the features.</summary>
    private (Reading, bool?) TakeLabel(JsonRecord record, Reading reading, JsonValue? label)
    {
        var (_, _, names, values) = reading;
        if (Array.FindIndex(names, name => name.Equals(_settings.Label, StringComparison.OrdinalIgnoreCase)) is >= 0 and var at)
        {
            label = new(JsonKind.Number, number: values[at]);
            reading = reading with { Names = [.. names[..at], .. names[(at + 1)..]], Values = [.. values[..at], .. values[(at + 1)..]] };
        }

        var written = label?.Text ?? (label?.Number is { } number ? FormattableString.Invariant($"{number}") : null);
        string Where() => $"{_notes.Unit} {record.Line}, field {Texts.Quote(_settings.Label!)}";
        return (reading, written is null ? null : Labels.Parse(written, Where));
    }
}
