using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Records;

/// <summary>Tells what the decoder made of a file's fields, by holding the first records against the readings that they gave.</summary>
internal sealed class FieldSurvey(FileSettings settings)
{
    private const int MostFields = 2000;

    private readonly OrderedDictionary<string, Field> _fields = [];
    private readonly OrderedDictionary<string, bool> _features = [];
    private readonly List<Field> _latest = [];
    private string? _stream;
    private string? _time;

    /// <summary>Call before decoding, which rewrites the record.</summary>
    public void AddFields(JsonValue record)
    {
        _latest.Clear();
        Walk(record, path: null);
    }

    public void AddReadings(IEnumerable<Reading> readings)
    {
        foreach (var reading in readings)
        {
            Array.ForEach(reading.Names, name => _features.TryAdd(name, true));
            _stream ??= reading.Stream == Reading.DefaultStream ? null : Source(field => field.Text == reading.Stream);
            _time ??= reading.Time is null ? null : Source(field => field.Time == reading.Time);
        }
    }

    public ColumnUses Finish()
    {
        string?[] named = [settings.Label, settings.StreamColumn, .. settings.Ignore.Where(name => !name.Contains('*'))];
        if (named.FirstOrDefault(name => name is not null && !_fields.Keys.Any(path => Holds(path, name))) is { } unknown)
        {
            var known = Messages.List(_fields.Keys, most: 50);
            throw new BadFileException($"The first records have no field {Texts.Quote(unknown)}. They have: {known}.");
        }

        var stream = settings.StreamColumn ?? _stream;
        var leftOut = _fields.Values
            .Where(field => field.Path != stream && field.Path != _time)
            .Where(field => !_features.Keys.Any(name => Holds(field.Path, name)));
        return new([.. _features.Keys], _time, stream, [.. leftOut.Select(field => $"{field.Path} ({Reason(field)})")]);
    }

    /// <summary>Envelopes and wrappers come and go around a name, so it may be any run of a path's steps.</summary>
    private static bool Holds(string path, string name) => $".{path}.".Contains($".{name}.", StringComparison.OrdinalIgnoreCase);

    private string Source(Func<Field, bool> isSource) =>
        _latest.Where(isSource).MaxBy(field => field.Meaning.Claim)?.Path ?? "given by the format";

    private string Reason(Field field) =>
        settings.Label is { } label && Holds(field.Path, label) ? "the label"
        : settings.Ignore.Any(name => Holds(field.Path, name)) ? "ignored"
        : field.Meaning.Role == Role.Time && _time is null ? "not readable as a date"
        : field.Meaning.MayMeasure && !field.IsNumber ? "text"
        : field.Meaning.Noun ?? "not a measurement";

    private void Walk(JsonValue value, FieldName? path)
    {
        if (value.IsContainer)
        {
            var index = 0;
            foreach (var child in value.Children.TakeWhile(_ => _latest.Count < MostFields))
            {
                // The items of a list are alike, unless they are the numbers of one reading.
                var step = child.Name ?? (child.IsContainer ? null : FieldName.Of(index++));
                Walk(child, step is null ? path : path?.Then(step) ?? step);
            }
        }
        else
        {
            var name = path ?? FieldName.Unnamed;
            _latest.Add(new(name.Text, name.Meaning, value.Text, value.Time, value.Number is not null));
            if (_fields.Count < MostFields)
            {
                _fields.TryAdd(name.Text, _latest[^1]);
            }
        }
    }

    private sealed record Field(string Path, Fields.Meaning Meaning, string? Text, DateTimeOffset? Time, bool IsNumber);
}
