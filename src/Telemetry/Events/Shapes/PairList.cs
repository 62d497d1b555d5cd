using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A list of <c>name</c> and <c>value</c> pairs. Their other numbers describe the value, and are not features.</summary>
internal static class PairList
{
    public static bool IsPair(JsonValue item) =>
        NameIn(item) is not null && item.Any(field => field.Name!.Text.Equals("value", StringComparison.OrdinalIgnoreCase));

    public static void Read(IEnumerable<JsonValue> pairs, Origin origin, Decoding decoding)
    {
        // Below a device, and beside a name that says it all, an id is the measurement's own.
        if (origin is { Stream: not null, Release: Release.Current } && pairs.Any(pair => pair["id"] is not null)
            && pairs.CountBy(pair => NameIn(pair) ?? "").All(name => name.Value == 1))
        {
            decoding.IsNewlyRead = true;
            foreach (var pair in pairs)
            {
                pair["id"]?.Become(null);
            }
        }

        var described = pairs.Select(pair => Describe(pair, origin, decoding)).ToArray();

        // A name that comes with several phases or channels needs them to tell its signals apart.
        var shared = described.DistinctBy(pair => (pair.Origin.Stream, pair.Name.Text, pair.FullName.Text))
            .CountBy(pair => (pair.Origin.Stream, pair.Name.Text))
            .Where(name => name.Value > 1)
            .Select(name => name.Key)
            .ToHashSet();
        foreach (var (source, name, fullName, value) in described)
        {
            decoding.Measure(source, shared.Contains((source.Stream, name.Text)) && !origin.HasOriginalNames ? fullName : name, value);
        }
    }

    private static (Origin Origin, FieldName Name, FieldName FullName, JsonValue Value) Describe(
        JsonValue pair, Origin origin, Decoding decoding)
    {
        origin = Decoding.Describe(pair, decoding.ApplySettings(pair, origin));
        var name = NameIn(pair) is { } text ? FieldName.Of(text) : FieldName.Unnamed;
        var fullName = LongFormat.NamesIn(pair, origin.Stream) is [_, ..] names ? LongFormat.TakeName(names) : name;
        var value = Quality.TakeIsGood(pair, Traits.AnyQuality, decoding) ? pair["value"] : null;
        return (origin, name, fullName, value ?? new(JsonKind.Null));
    }

    private static string? NameIn(JsonValue pair) => (pair["name"] ?? pair["key"] ?? pair["tag"] ?? pair["metric"] ?? pair["type"])?.Text;
}
