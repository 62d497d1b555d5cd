using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>
/// An object around one list: of buffered readings, each with its own time or device, or of <c>name</c> and <c>value</c> pairs.
/// Numbering such items would make features of their positions.
/// </summary>
internal sealed class WrappedList : IShape
{
    public string[] Markers => [];

    public bool IsGeneral => true;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        var lists = value.Children.Where(field => IsListOf(field, IsPair) || IsListOf(field, IsReading));
        if (value.Kind != JsonKind.Object || lists.ToArray() is not [var found])
        {
            return false;
        }

        var list = found.Take();
        var around = decoding.Start(origin).Add(value);
        origin = around.Origin with { Shared = around };
        if (!IsListOf(list, IsPair))
        {
            decoding.Read(list, origin);
            return true;
        }

        var readings = new ReadingGroups(decoding);
        foreach (var pair in list.Children)
        {
            var source = Decoding.Describe(pair, decoding.ApplySettings(pair, origin));
            readings.Add(source, source.Time?.Ticks ?? 0, FieldName.Of(NameOf(pair)!), pair["value"] ?? new(JsonKind.Null));
        }

        readings.Finish();
        return true;
    }

    private static bool IsListOf(JsonValue field, Func<JsonValue, bool> isItem) =>
        field is { Kind: JsonKind.Array, First: not null } && field.Children.All(item => item.Kind == JsonKind.Object && isItem(item));

    private static bool IsPair(JsonValue item) =>
        NameOf(item) is not null && item.Children.Any(field => field.Name!.Text.Equals("value", StringComparison.OrdinalIgnoreCase));

    private static bool IsReading(JsonValue item) => item.Children.Any(field =>
        field.Name!.Meaning is { Role: Role.Time, Claim: > 0 } || field.Name.Meaning == Vocabulary.DeviceId
        || (field.Name.Meaning is { Role: Role.MeasurementOrTime, Claim: > 0 } && field.Time is not null));

    private static string? NameOf(JsonValue pair) => (pair["name"] ?? pair["key"] ?? pair["tag"] ?? pair["metric"] ?? pair["type"])?.Text;
}
