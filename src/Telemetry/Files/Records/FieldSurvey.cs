using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Files.Tables;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Records;

/// <summary>Tells what the decoder made of a file's fields, by holding the first records against the readings that they gave.</summary>
internal sealed class FieldSurvey(FileSettings settings)
{
    private const int MostFields = 2000, MostItems = 200, MostPlaces = 16;
    private const string Format = "given by the format", Label = "the label", Ignored = "ignored", Quality = "a quality";

    private readonly OrderedDictionary<string, Field> _fields = [];
    private readonly OrderedDictionary<string, bool> _features = [];
    private readonly List<Field> _latest = [];
    private readonly HashSet<string> _used = [];
    private bool _isLong;
    private string[]? _streams;
    private string? _time;

    /// <summary>Call before decoding, which rewrites the record.</summary>
    public void AddFields(JsonValue record)
    {
        _latest.Clear();
        Walk(record, path: null);
    }

    public void AddReadings(IReadOnlyList<Reading> readings)
    {
        foreach (var reading in readings)
        {
            foreach (var name in reading.Names.Where(name => _features.Count < MostFields && _features.TryAdd(name, true)))
            {
                Trace(name);
            }

            _streams ??= reading.Stream == Reading.DefaultStream ? null : SourcesOf(reading.Stream);
            _time ??= reading.Time is null ? null : Source(field => field.Time == reading.Time) ?? Format;
        }

        var read = readings.SelectMany(reading => reading.Values).ToHashSet();
        foreach (var field in readings.Count > 0 ? _latest : [])
        {
            if (field.Number is { } number && _fields.GetValueOrDefault(field.Path)?.Numbers is { Count: < IRowSource.SampleRows } numbers)
            {
                numbers.Add((number, field.IsNumber && read.Contains(number)));
            }
        }
    }

    public ColumnUses Finish(Notes notes)
    {
        var ignored = settings.Ignore.Where(name => !name.Contains('*'));
        string?[] named = [settings.Label, .. settings.StreamColumns, .. settings.IsAmongOthers ? [] : ignored];
        if (named.FirstOrDefault(name => name is not null && !_fields.Keys.Any(path => Holds(path, name))) is { } unknown)
        {
            var known = Messages.List(_fields.Keys, most: 50);
            throw new BadFileException($"The first records have no field {Texts.Quote(unknown)}. They have: {known}.");
        }

        var streams = settings.StreamColumns.Count > 0 ? settings.StreamColumns : _streams ?? [];
        var leftOut = _fields.Values
            .Where(field => !streams.Contains(field.Path) && field.Path != _time && !_used.Contains(field.Path))
            .Where(field => !_features.Keys.Any(name => Holds(field.Path, name)) && !Holds(field.Path, "SystemProperties"))
            .Where(field => Reason(field) is Label or Ignored or Quality || !field.IsRead)
            .ToArray();
        if (Array.FindAll(leftOut, field => Reason(field) is not (Label or Ignored or Quality) && field.SeemsMeasured) is [_, ..] lost)
        {
            notes.Add(
                $"the numbers in {Messages.List([.. lost.Select(field => Texts.Quote(field.Path))], most: 5)} are not used",
                "If they are measurements, write them as plain numbers among the others, or in $features.");
        }

        return new([.. _features.Keys], _time, streams, [.. leftOut.Select(field => (field.Path, Reason(field)))])
        {
            IsLong = _isLong,
            AreRecords = true,
        };
    }

    /// <summary>Envelopes and wrappers come and go around a name, so it may be any run of a path's steps.</summary>
    public static bool Holds(string path, string name) => $".{path}.".Contains($".{name}.", StringComparison.OrdinalIgnoreCase);

    /// <summary>Finds the fields behind a feature whose name is no plain path: it numbers a list's items, or stood in a field.</summary>
    private void Trace(string feature)
    {
        var unnumbered = string.Join('.', feature.Split('.').Where(step => !step.All(char.IsAsciiDigit)));
        _used.UnionWith(_latest.Where(field => field.IsNumber && Holds(field.Path, unnumbered)).Select(field => field.Path));
        if (_latest.FindAll(field => field.Name.Has(Traits.Naming) && field.Text is { } text && Holds(feature, text)) is [_, ..] names)
        {
            _used.UnionWith(names.Concat(_latest.Where(field => field.Name.Has(Traits.AnyValue))).Select(field => field.Path));
            _isLong = true;
        }

        // Labels follow a series' name.
        _used.UnionWith(_latest.Where(field => field.Text is { } text && feature != text && Holds(feature, text) && !field.IsNumber)
            .Select(field => field.Path));

        _isLong |= _latest.Exists(field => field.Name.Key == "entityid");
    }

    private string? Source(Func<Field, bool> isSource) => _latest.Where(isSource).MaxBy(field => field.Meaning.Claim)?.Path;

    /// <summary>The field with the whole id, else those whose texts are its steps.</summary>
    private string[] SourcesOf(string stream) => Source(field => field.Text == stream) is { } whole
        ? [whole]
        : [.. _latest.Where(field => !field.IsNumber && $"/{stream}/".Contains($"/{field.Text ?? "/"}/", StringComparison.Ordinal))
            .Select(field => field.Path).Distinct().DefaultIfEmpty(Format)];

    private string Reason(Field field) =>
        settings.Label is { } label && Holds(field.Path, label) ? Label
        : settings.Ignore.Any(name => Holds(field.Path, name)) ? Ignored
        : field.Meaning.Role == Role.Time && _time is null ? "not readable as a date"
        : _isLong && field.Name.Has(Traits.AnyQuality) ? Quality
        : field.Meaning.MayMeasure && !field.IsNumber ? "text"
        : field.Meaning.Noun ?? "not a measurement";

    private void Walk(JsonValue value, FieldName? path)
    {
        if (value.IsContainer)
        {
            var (index, isColumn) = (0, value.Children.Skip(MostPlaces).Any());
            var sampled = value.Kind == JsonKind.Array ? value.Children.Take(MostItems) : value.Children;
            foreach (var child in sampled.TakeWhile(_ => _latest.Count < MostFields))
            {
                // The items of a list are alike, unless they are the few numbers of one reading.
                var step = child.Name ?? (child.IsContainer || isColumn ? null : FieldName.Of(index++));
                Walk(child, step is null ? path : path?.Then(step) ?? step);
            }
        }
        else
        {
            var name = path ?? FieldName.Unnamed;
            var written = value.Number ?? (value.Text is { } text ? CellNumbers.Parse(text).WithPoint : null);
            _latest.Add(new(name, value.Text, value.Time, value.Number is not null, written));
            if (_fields.Count < MostFields)
            {
                _fields.TryAdd(name.Text, _latest[^1]);
            }
        }
    }

    /// <param name="Number">Also one that only a table would read, such as <c>21.5 °C</c>.</param>
    private sealed record Field(FieldName Name, string? Text, DateTimeOffset? Time, bool IsNumber, double? Number)
    {
        public string Path => Name.Text;

        public Fields.Meaning Meaning => Name.Meaning;

        /// <summary>Under its path, in the first records, and whether a reading of their record had them.</summary>
        public List<(double Number, bool IsRead)> Numbers => field ??= [];

        /// <summary>Whatever name a format gave them, its numbers show where they went.</summary>
        public bool IsRead => Meaning.MayMeasure && Numbers.Mostly(number => number.IsRead);

        /// <summary>Ids are whole numbers, the places in a list are few, and a radio's numbers are rightly left out.</summary>
        public bool SeemsMeasured => !FieldName.Of(Name.Key).Has(Traits.Housekeeping)
            && Numbers.ConvertAll(number => number.Number).ToArray() is var numbers
            && (Samples.Wanders(numbers) || (Meaning.MayMeasure && Samples.RisesAndFalls(numbers) && numbers.Distinct().Count() > 16));
    }
}
