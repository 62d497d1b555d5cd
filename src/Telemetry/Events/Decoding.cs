using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>
/// The decoding of one event. It offers each value to the shapes, which peel off their layer and hand back what is inside.
/// </summary>
internal sealed class Decoding(DecodingRules rules, Budget budget, bool mayHaveShape = false)
{
    private readonly List<Reading> _readings = new(1);
    private int _depth;
    private bool _isSkipped;

    public Decoded Result => _readings.Count > 0 || _isSkipped
        ? new(_readings, null)
        : new(_readings, $"The event holds no numbers {(rules.Filter is null ? "to score" : "that Include and Exclude allow")}.");

    public JsonValue Parse(ReadOnlyMemory<byte> body)
    {
        var text = Packing.Unpack(body, budget);
        var parser = new JsonParser(text, budget, ShapeCatalog.Markers);
        var value = parser.ReadAll() ?? throw NotJson(text.Span, parser.Position, parser.Expected!);
        mayHaveShape |= parser.MayHaveShape;
        return value;
    }

    public void Read(JsonValue value, Origin origin)
    {
        Budget.CheckNesting(_depth++);
        origin = ApplySettings(value, origin);
        if (rules.PayloadPath is { } path && !origin.IsPayload && value.At(path)?.Take() is { } payload)
        {
            Read(payload, Describe(value, origin) with { IsPayload = true });
        }
        else if (!mayHaveShape || !ShapeCatalog.TryRead(value, origin, this))
        {
            ReadPlain(value, origin);
        }

        _depth--;
    }

    /// <summary>Reads an object or a bare number as one reading, and an array as many, unless it is a row of numbers.</summary>
    public void ReadPlain(JsonValue value, Origin origin)
    {
        if (value.Kind == JsonKind.Lines || (value.Kind == JsonKind.Array && value.Children.Any(item => item.IsContainer)))
        {
            foreach (var item in value.Children)
            {
                Read(item, origin);
            }
        }
        else if (value.Kind == JsonKind.Text && Packing.IsBase64(value.Raw.Span))
        {
            Read(Parse(value.Raw), origin);
        }
        else
        {
            Add(ReadingBuilder.Scratch(rules.Filter, origin).Add(value));
        }
    }

    public ReadingBuilder Start(Origin origin) => new(rules.Filter, origin);

    public void Add(ReadingBuilder reading)
    {
        if (reading.Count == 0)
        {
            return;
        }

        Budget.CheckReadings(_readings.Count + 1);
        var own = reading.Count;
        _readings.Add(reading.Build());
        budget.SpendValues(reading.Count - own); // Shared features are copied to every reading.
    }

    /// <summary>Says that the event has a part that is rightly without measurements, such as a keep-alive.</summary>
    public void Skip() => _isSkipped = true;

    /// <summary>Takes the stream and the time from where the settings point, so that neither becomes a feature.</summary>
    public Origin ApplySettings(JsonValue value, Origin origin)
    {
        if (rules.StreamPath is { } streamPath && value.At(streamPath) is { Text: not null } id)
        {
            origin = origin.WithGroup(id.Take().Text);
        }

        return rules.TimePath is { } timePath ? origin.WithTime(value.At(timePath)?.Take().Time, bySetting: true) : origin;
    }

    /// <summary>The id and the time that stand around a payload.</summary>
    public static Origin Describe(JsonValue envelope, Origin origin) =>
        new ReadingBuilder(FeatureFilter.Nothing, origin).Add(envelope).Origin;

    private static RefusalException NotJson(ReadOnlySpan<byte> text, int position, string expected)
    {
        if (new JsonScanner(text).Peek() == 0)
        {
            return new($"The body is empty.");
        }

        return Texts.Decode(text[position..Math.Min(text.Length, position + 200)]) is { } found
            ? new($"The body is not JSON: expected {expected} at byte {position + 1}, but found {Texts.Quote(found)}.")
            : new($"The body is cut off: the JSON ends where {expected} should follow.");
    }
}
