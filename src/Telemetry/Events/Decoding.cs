using IdkS.Telemetry.Bodies;
using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>
/// The decoding of one event. It offers each value to the shapes, which peel off their layer and hand back what is inside.
/// </summary>
internal sealed class Decoding(DecodingRules rules, Budget budget, bool mayHaveShape = false)
{
    private readonly List<Reading> _readings = new(1);
    private ReadingGroups? _measurements;
    private int _depth;
    private bool _isSkipped;
    private string? _explanation;

    public bool HasBadCode { get; set; }

    public bool IsNewlyRead { get; set; }

    public Decoded Finish()
    {
        CloseMeasurements();
        var wanted = rules.Filter is null ? "to score" : "that Include and Exclude allow";
        var rejection = _readings.Count > 0 ? null : _explanation ?? (_isSkipped ? null : $"The event holds no numbers {wanted}.");
        return new(_readings, rejection, HasBadCode, IsNewlyRead);
    }

    public JsonValue Parse(ReadOnlyMemory<byte> body)
    {
        var text = Packing.Unpack(body, budget);
        var parser = new JsonParser(text, budget, ShapeCatalog.Markers);
        var value = parser.ReadAll() ?? TryParseText(text) ?? throw NotJson(text.Span, parser.Position, parser.Expected!);
        mayHaveShape |= parser.MayHaveShape;
        return value;
    }

    public void Read(JsonValue value, Origin origin, bool isItem = false)
    {
        Budget.CheckNesting(_depth++);
        origin = ApplySettings(value, origin);
        if (rules.PayloadPath is { } path && !origin.IsPayload && value.At(path)?.Take() is { } payload)
        {
            Read(payload, Describe(value, origin) with { IsPayload = true });
        }
        else if (!mayHaveShape || (isItem && ShapeCatalog.IsPlain(value)) || !ShapeCatalog.TryRead(value, origin, this))
        {
            ReadPlain(value, origin);
        }

        _depth--;
    }

    /// <summary>Reads an object or a bare number as one reading, and an array as many, unless it is a row of numbers.</summary>
    public void ReadPlain(JsonValue value, Origin origin)
    {
        if (value.Kind == JsonKind.Lines || (value.Kind == JsonKind.Array && value.Any(item => item.IsContainer)))
        {
            for (var item = value.First; item is not null; item = item.Next)
            {
                // A remark among the items is neither line protocol nor CSV.
                if (item is not { Kind: JsonKind.Text, Number: null } || Packing.IsBase64(item.Raw.Span))
                {
                    Read(item, origin, isItem: true);
                }
            }
        }
        else if (value.Kind == JsonKind.Text && Packing.IsBase64(value.Raw.Span))
        {
            Read(Parse(value.Raw), origin);
        }
        else if (value is { Kind: JsonKind.Text, Number: null } && TryParseText(value.Raw) is { } parsed)
        {
            Read(parsed, origin);
        }
        else
        {
            ReadRecord(value, origin);
        }
    }

    /// <summary>Adds one named value to the reading of its stream and time.</summary>
    public void Measure(Origin origin, FieldName name, JsonValue value, double? moment = null) =>
        (_measurements ??= new()).Add(Scratch(origin).Add(value, name, inList: true), moment);

    /// <summary>Makes readings of the measurements so far, so that later ones neither join nor precede them.</summary>
    public void CloseMeasurements()
    {
        if (_measurements is { } open)
        {
            _measurements = null;
            foreach (var reading in open.Readings)
            {
                Add(reading);
            }
        }
    }

    public ReadingBuilder Start(Origin origin) => new(rules.Filter, origin);

    public void Add(ReadingBuilder reading)
    {
        if (reading.Count == 0)
        {
            return;
        }

        CloseMeasurements();
        Budget.CheckReadings(_readings.Count + 1);
        budget.SpendValues(reading.AddShared()); // Shared features are copied to every reading.
        _readings.Add(reading.Build());
    }

    /// <summary>Says that the event has a part that is rightly without measurements, such as a keep-alive.</summary>
    public void Skip() => _isSkipped = true;

    /// <summary>Gives the reason for rejecting the event, should it turn out to have no readings.</summary>
    public void Explain(string reason) => _explanation ??= reason;

    /// <summary>A field that <c>Include</c> or <c>Exclude</c> names stays as it is in plain JSON, or the setting would miss it.</summary>
    public bool IsSpeltOut(JsonValue field) => rules.Filter?.Mentions(field.Name!.Text) == true;

    /// <summary>Takes the stream, the signal's name and the time from where the settings point, so that none becomes a feature.</summary>
    public Origin ApplySettings(JsonValue value, Origin origin)
    {
        if (rules.StreamPath is { } streamPath && value.At(streamPath) is { Text: not null } id)
        {
            origin = origin.WithGroup(id.Take().Text);
        }

        if (rules.NamePath is { } namePath && value.At(namePath) is { Text: not null } name)
        {
            origin = origin.ForSignal(name.Take().Text);
        }

        return rules.TimePath is { } timePath ? origin.WithTime(value.At(timePath)?.Take().Time, bySetting: true) : origin;
    }

    /// <summary>The id and the time that stand around a payload.</summary>
    public static Origin Describe(JsonValue envelope, Origin origin) =>
        new ReadingBuilder(FeatureFilter.Nothing, origin).Add(envelope).Origin;

    /// <summary>As <see cref="Describe"/>, and the envelope's numbers go to each reading inside.</summary>
    public Origin Share(JsonValue envelope, Origin origin)
    {
        var around = Start(origin).Add(envelope);
        if (around.Count == 0)
        {
            return around.Origin;
        }

        budget.SpendValues(around.AddShared());
        return around.Origin with { Shared = around };
    }

    private ReadingBuilder Scratch(Origin origin) => ReadingBuilder.Scratch(rules.Filter, origin);

    private void ReadRecord(JsonValue record, Origin origin)
    {
        var (reading, isPart) = (Scratch(origin).Add(record), origin.IsSignal);
        if (reading.MayBeLong && LongFormat.HasNameOrQuality(record))
        {
            var measurement = origin.HasOriginalNames ? null : LongFormat.Take(record, reading.Origin.Stream, this);
            Quality.Apply(record, this, onlyWords: origin.HasOriginalNames);
            reading = Scratch(origin).Add(record);
            if (measurement is var (name, value, word))
            {
                // Without times, a batch's statuses would be joined into one reading.
                isPart = word.Kind != WordKind.Status || reading.Origin.Time is not null;
                reading.AddSignal(name, value, word);
            }
        }

        if (isPart)
        {
            (_measurements ??= new()).Add(reading, moment: null);
        }
        else
        {
            Add(reading);
        }
    }

    private JsonValue? TryParseText(ReadOnlyMemory<byte> text)
    {
        var value = TextBody.TryParse(text, budget);
        mayHaveShape |= value is not null;
        return value;
    }

    private static RefusalException NotJson(ReadOnlySpan<byte> text, int position, string expected)
    {
        if (new JsonScanner(text).Peek() == 0)
        {
            return new($"The body is empty.");
        }

        var others = TextBody.MayBe(text) ? " Nor is it line protocol, or CSV with a header." : "";
        return Texts.Decode(text[position..Math.Min(text.Length, position + 200)]) is { } found
            ? new($"The body is not JSON: expected {expected} at byte {position + 1}, but found {Texts.Quote(found)}.{others}")
            : new($"The body is cut off: the JSON ends where {expected} should follow.");
    }
}
