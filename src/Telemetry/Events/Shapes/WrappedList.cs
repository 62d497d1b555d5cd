using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>
/// An object around lists, at any depth: of buffered readings, each with its own time or device, or of named measurements.
/// Numbering such items would make features of their positions.
/// </summary>
internal sealed class WrappedList : IOriginalShape
{
    public string[] Markers => [];

    public bool IsGeneral => true;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (origin.HasOriginalNames)
        {
            return TryReadOnlyList(value, origin, decoding);
        }

        if (HoldersIn(value) is not [_, ..] holders)
        {
            return false;
        }

        var taken = Array.ConvertAll(holders, holder => (Key: holder.Name!, Content: Points.TakeAny(holder)));
        var beside = TakeNameBeside(value, taken.Select(holder => holder.Content), origin, decoding);
        Paging.Drop(value, items: taken.Max(holder => holder.Content.Children.Count()));
        origin = decoding.Share(value, beside is null ? origin : origin.ForSignal(beside));
        foreach (var (key, content) in taken.OrderBy(holder => holder.Key.Text, StringComparer.Ordinal))
        {
            var needsKey = taken.Length > 1 || (beside is null && NamesSignal(key, content, origin, decoding));
            Read(content, needsKey ? origin.ForSignal(key) : origin, decoding);
        }

        return true;
    }

    /// <summary>Version 0.1 knew just an object's one list, of pairs or of readings.</summary>
    private static bool TryReadOnlyList(JsonValue value, Origin origin, Decoding decoding)
    {
        var lists = value.Children.Where(field => field.Name is not null && IsListOfObjects(field));
        static bool WasReading(JsonValue item) => item.Any(field => IsTimeOrDevice(field) && !Vocabulary.WasMeasurement(field.Name!));
        if (lists.Where(list => list.All(PairList.IsPair) || list.All(WasReading)).ToArray() is not [var only])
        {
            return false;
        }

        Read(only.Take(), decoding.Share(value, origin), decoding);
        return true;
    }

    /// <summary>Values without a name of their own take the one beside their list.</summary>
    private static FieldName? TakeNameBeside(JsonValue around, IEnumerable<JsonValue> lists, Origin origin, Decoding decoding)
    {
        if (!around.Any(LongFormat.IsName) || LongFormat.NamesIn(around, Decoding.Describe(around, origin).Stream) is not [_, ..] names)
        {
            return null;
        }

        var isSure = names.Any(LongFormat.IsSureName);
        return lists.All(list => IsBare(list, isSure, decoding)) ? LongFormat.TakeName(names) : null;
    }

    /// <summary>
    /// Failing that, they take the list's. A device's next event may bring another signal under another key, whereas a document
    /// that names no device has only a title around its list.
    /// </summary>
    private static bool NamesSignal(FieldName key, JsonValue content, Origin origin, Decoding decoding) =>
        !key.Has(Traits.Generic)
        && (content.Kind == JsonKind.Object ? origin.Stream is not null : IsBare(content, key.Has(Traits.Quantity), decoding));

    /// <summary>Whether each item is a value without a name. A <c>v</c> is volts, unless a sure name says otherwise.</summary>
    private static bool IsBare(JsonValue list, bool hasSureName, Decoding decoding) => list.Kind == JsonKind.Array && list.All(item =>
        LongFormat.LoneValueIn(item) is { } value && (hasSureName || value.Name!.Has(Traits.Value)) && !decoding.IsSpeltOut(value)
        && !PairList.IsPair(item) && LongFormat.NamesIn(item, device: null) is [] && !NamesDevice(item));

    private static void Read(JsonValue content, Origin origin, Decoding decoding)
    {
        if (content.Kind != JsonKind.Object && content.All(PairList.IsPair))
        {
            PairList.Read(content.Children, origin, decoding);
        }
        else if (content.Kind == JsonKind.Object || content.All(IsReading))
        {
            decoding.Read(content, origin);
        }
        else
        {
            foreach (var item in content.Children)
            {
                ReadNamed(item, origin, decoding);
            }
        }
    }

    /// <summary>An item without a time is a part of the device, so its id names a signal. One with lists may be a device.</summary>
    private static void ReadNamed(JsonValue item, Origin origin, Decoding decoding)
    {
        origin = decoding.ApplySettings(item, origin);
        if (!HoldsList(item))
        {
            IdIn(item)?.Named("signalName"u8);
            item.Find(field => field.Name!.Has(Traits.Sensor) && field.Number is null)?.Named("signalName"u8);
        }
        else if (LongFormat.NamesIn(item, Decoding.Describe(item, origin).Stream) is [_, ..] names)
        {
            origin = origin.ForSignal(LongFormat.TakeName(names));
        }

        decoding.Read(item, origin);
    }

    /// <summary>The properties that are such lists, or have them inside.</summary>
    private static JsonValue[] HoldersIn(JsonValue value)
    {
        if (value.Kind != JsonKind.Object || !value.Any(HoldsList))
        {
            return [];
        }

        JsonValue[] holders = [.. value.Children.Where(HoldsList)];
        if (holders.Count(holder => holder.Kind == JsonKind.Array) == 1)
        {
            return Array.FindAll(holders, holder => holder.Kind == JsonKind.Array);
        }

        // A reading may have a forecast or its last errors with it.
        var isReading = value.Any(field => !HoldsList(field) && LongFormat.Measures(field));
        return isReading ? Array.FindAll(holders, holder => holder.Name!.Has(Traits.Generic)) : holders;
    }

    public static bool HoldsList(JsonValue value) =>
        value.First is not null && (value.HoldsList ??= IsList(value) || Points.ArePairs(value) || HoldersIn(value) is not []);

    private static bool IsListOfObjects(JsonValue field) =>
        field is { Kind: JsonKind.Array, First: not null } && field.All(item => item.Kind == JsonKind.Object);

    private static bool IsList(JsonValue field) =>
        IsListOfObjects(field) && (field.All(PairList.IsPair) ? !field.All(IsNote) : field.All(IsReading) || field.All(IsNamed));

    /// <summary>A pair such as a site's name, which is no reason to pass over the numbers beside its list.</summary>
    private static bool IsNote(JsonValue pair) => pair["value"] is { Kind: JsonKind.Text, Number: null };

    public static bool IsReading(JsonValue item) => item.Any(IsTimeOrDevice);

    public static bool IsTime(JsonValue field) => field.Name!.Meaning is { Claim: > 0, Role: var role }
        && (role == Role.Time || (role == Role.MeasurementOrTime && field.Time is not null));

    private static bool IsTimeOrDevice(JsonValue field) => field.Name!.Meaning == Vocabulary.DeviceId || IsTime(field);

    private static bool IsNamed(JsonValue item) =>
        (HoldsList(item) && (NamesDevice(item) || LongFormat.NamesIn(item, device: null) is not []))
        || (IdIn(item) is not null && LongFormat.LoneValueIn(item)?.Name!.Has(Traits.Value) == true)
        || LongFormat.IsMeasurement(item);

    private static bool NamesDevice(JsonValue item) => IdIn(item) is not null || item.HasDeviceId;

    /// <summary>A number may be a position, and a UUID the measurement's own.</summary>
    private static JsonValue? IdIn(JsonValue item) =>
        item["id"] is { Kind: JsonKind.Text, Number: null } id && !Guid.TryParse(id.Text, out _) ? id : null;
}
