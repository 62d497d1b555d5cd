using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry;

/// <summary>Records that hold one measurement, with the signal's name in a field: <c>{"type":"humidity","value":40}</c>.</summary>
/// <remarks>
/// A decoder sees one event at a time, so it goes by the words. Where they may as well mean something else, the record must hold
/// no other measurement. The stream's history has the last word, in <see cref="WordWatch"/> and <see cref="MixWatch"/>.
/// </remarks>
internal static class LongFormat
{
    private const Traits Incidental =
        Traits.Naming | Traits.AnyQuality | Traits.Notation | Traits.Statistic | Traits.Housekeeping | Traits.Paging | Traits.MaybePaging;

    /// <summary>More fields than this make no one's name.</summary>
    private const int MostNames = 8;

    /// <summary>
    /// Takes the value and its name out of a record, or out of one in a property such as <c>data</c>. A bad value comes back null.
    /// </summary>
    /// <param name="device">The stream's id, which is no signal's name.</param>
    public static Measurement? Take(JsonValue body, string? device, Decoding decoding) =>
        Take(body, body, device, decoding) ?? (body.Find(IsInnerRecord) is { } inner ? Take(body, inner, device, decoding) : null);

    public static bool IsValueName(string name) => FieldName.Of(name).Has(Traits.AnyValue);

    /// <summary>A quick look, which spares <c>"type":"telemetry"</c> the full one.</summary>
    public static bool HasNameOrQuality(JsonValue value) =>
        value.Any(field => field.Name?.Has(Traits.Quality) == true || IsName(field) || (field.IsContainer && HasNameOrQuality(field)));

    /// <summary>Whether this very record is a named measurement, and not just a phase's name and its volts.</summary>
    public static bool IsMeasurement(JsonValue record) =>
        ValueIn(record) is { } value && NamesIn(record, device: null) is [_, ..] names && IsLong(record, record, value, names)
        && (value.Name!.Has(Traits.Value) || names.Any(IsSureName));

    /// <summary>The value of a record that measures nothing else, whether or not it has a name.</summary>
    public static JsonValue? LoneValueIn(JsonValue record) => ValueIn(record) is { } value && !MeasuresBeside(record, value) ? value : null;

    /// <summary>The fields whose texts make up a signal's name, in their order. Empty if there is no name.</summary>
    public static JsonValue[] NamesIn(JsonValue record, string? device)
    {
        List<JsonValue>? names = null;
        var isSensorsOwn = device is not null && record.ByKey("sensorid")?.Text == device;
        for (var field = record.First; field is not null && names?.Count != MostNames; field = field.Next)
        {
            if (IsName(field) && (device is null || field.Text != device) && !(isSensorsOwn && IsTitle(field)))
            {
                (names ??= []).Add(field);
            }
        }

        names?.Sort(InOrderOfNaming);
        return names is null || names.TrueForAll(OnlyRefines) ? [] : [.. names];
    }

    /// <summary>A tag may be called <c>"40001"</c>, but a <c>signal</c> of -70 is a strength, and a long text is prose.</summary>
    public static bool IsName(JsonValue field)
    {
        if (field is not { Name: { } name, Kind: JsonKind.Text or JsonKind.Number, Raw.Length: > 0 and <= FieldName.LongestSpelling }
            || !name.Has(Traits.Naming))
        {
            return false;
        }

        if (field.Raw.Span[0] < 'A' && field.Number is not null)
        {
            var mayBeDigits = name.Has(field.Kind == JsonKind.Text ? Traits.Signal | Traits.Refinement : Traits.Refinement);
            return name.Has(Traits.Address) || (mayBeDigits && !field.Raw.Span.ContainsAnyExceptInRange((byte)'0', (byte)'9'));
        }

        return name.Has(Traits.Signal) || (name.Has(Traits.Caption) ? SaysQuantity(field) : !Says(field, Traits.Generic));
    }

    /// <summary>Whether the field's own name, like <c>metric</c>, or its text, like <c>humidity</c>, leaves little doubt.</summary>
    public static bool IsSureName(JsonValue field) => field.Name!.Has(Traits.Signal) || SaysQuantity(field);

    /// <summary>Joins the fields' texts. A number keeps its field's name before it, as in <c>register.40001</c>.</summary>
    public static FieldName TakeName(JsonValue[] names)
    {
        var name = names is [{ Number: null } only]
            ? FieldName.Of(only.Raw.Span)
            : FieldName.Of(string.Join('.', names.Select(Spell).Distinct()));
        Array.ForEach(names, field => field.Become(null));
        return name;

        static string? Spell(JsonValue field) => field.Number is null ? field.Text : $"{field.Name!.Text}.{field.Text}";
    }

    /// <summary>Whether there is a number here that is more than an aside.</summary>
    public static bool Measures(JsonValue field) => field switch
    {
        { Name.Meaning.MayMeasure: false } => false,
        { IsContainer: true } => field.Any(Measures),
        { Number: null } => false,
        { Name: { Meaning.Role: Role.Measurement } name } => !name.Has(Incidental),
        _ => field.Name is null || field.Time is null,
    };

    /// <summary>Whether a record measures anything other than these fields.</summary>
    public static bool MeasuresBeside(JsonValue record, JsonValue field, JsonValue? another = null)
    {
        var other = record.First;
        while (other is not null && (other == field || other == another || !Measures(other)))
        {
            other = other.Next;
        }

        return other is not null;
    }

    private static Measurement? Take(JsonValue body, JsonValue record, string? device, Decoding decoding)
    {
        if (ValueIn(record) is not { } value || decoding.IsSpeltOut(record == body ? value : record)
            || NamesIn(record, device) is not [_, ..] names || !IsLong(body, record, value, names))
        {
            return null;
        }

        var isSure = names.Any(field => IsUnmistakableName(field) || SaysQuantity(field));
        var (source, name) = (names[0].Name!.Text, TakeName(names));
        var kind = name.Has(Traits.Status) ? WordKind.Status : isSure ? WordKind.Sure : WordKind.Doubtful;
        var plain = record == body ? value.Name! : record.Name!.Then(value.Name!);
        var (measured, isGood) = (value.Take(), Quality.TakeIsGood(record, Traits.AnyQuality, decoding));
        GiveToSignal(record, name, isGood);
        return new(name, isGood ? measured : new(JsonKind.Null), new(name.Text, kind) { Field = source, Plain = plain.Text });
    }

    private static bool IsInnerRecord(JsonValue field) =>
        field.Name?.Has(Traits.Generic) == true && ValueIn(field) is not null && field.Any(IsName);

    private static JsonValue? ValueIn(JsonValue record) => record.Kind != JsonKind.Object ? null
        : record.Find(field => field.Name!.Key == "value")
            ?? record.Find(field => field.Name!.Has(Traits.Value))
            ?? record.Find(field => field.Name!.Has(Traits.MaybeValue) && !field.Name.Has(Traits.Statistic) && !field.IsContainer)
            ?? record.Find(field => field.Name!.Has(Traits.MaybeValue) && !field.IsContainer);

    /// <summary>In <c>{"sensorId":"s1","name":"Living room"}</c>, where the sensor is the stream, the name is the sensor's.</summary>
    private static bool IsTitle(JsonValue field) =>
        field is { Name.Key: "name", Text: [var first, var second, ..] } && char.IsUpper(first) && char.IsLower(second)
        && !SaysQuantity(field);

    private static bool OnlyRefines(JsonValue field) =>
        field.Name!.Has(Traits.Refinement) && !(field.Name.Has(Traits.Address) && field.Number is not null);

    private static int InOrderOfNaming(JsonValue one, JsonValue other) =>
        TraitWords.Rank(one.Name!.Key) - TraitWords.Rank(other.Name!.Key) is not 0 and var order
            ? order
            : one.Raw.Span.SequenceCompareTo(other.Raw.Span);

    private static bool Says(JsonValue field, Traits traits) => FieldName.Of(field.Raw.Span).Has(traits);

    private static bool SaysQuantity(JsonValue field) => Says(field, Traits.Quantity);

    private static bool IsLong(JsonValue body, JsonValue record, JsonValue value, JsonValue[] names)
    {
        var (isValue, isSure) = (value.Name!.Has(Traits.Value), names.Any(IsSureName));
        if (isValue && isSure && (names.Any(IsUnmistakableName) || !record.Any(IsQuantity)))
        {
            return true;
        }

        // Beside volts, q is reactive power; and any device may report its average.
        var meansItself = value.Name.Has(Traits.Statistic) || record["q"]?.Kind == JsonKind.Number
            || names.All(field => field.Name!.Has(Traits.Sensor));
        return (isValue || isSure || !meansItself) && !value.IsContainer
            && !MeasuresBeside(record, value) && !MeasuresBeside(body, value, record);
    }

    /// <summary>A wide reading may have a <c>tag</c> or a <c>field</c> called north, and a good <c>signal</c>.</summary>
    private static bool IsUnmistakableName(JsonValue field) =>
        field.Name!.Has(Traits.Signal) && (field.Name.Key is not ("tag" or "field" or "signal" or "point") || SaysQuantity(field));

    public static bool IsQuantity(JsonValue field) => field.Name!.Has(Traits.Quantity) && Measures(field);

    /// <summary>The numbers that are left, such as <c>min</c>, differ from signal to signal, so they take its name too.</summary>
    private static void GiveToSignal(JsonValue record, FieldName signal, bool isGood)
    {
        for (var field = record.First; field is not null; field = field.Next)
        {
            if (!field.Name!.Meaning.MayMeasure || field.Name.Has(Traits.Housekeeping))
            {
                continue;
            }

            var isNumber = field.Number is not null && field.Time is null;
            var isOtherTime = field.Name.Meaning.Role == Role.Measurement && field.Time is not null;
            if (field.Name.Has(Traits.Notation) || isOtherTime || (isNumber && !isGood))
            {
                field.Become(null);
            }
            else if (isNumber || (field.IsContainer && Measures(field)))
            {
                field.Name = signal.Then(field.Name);
            }
        }
    }

    internal readonly record struct Measurement(FieldName Name, JsonValue Value, Word Word);
}
