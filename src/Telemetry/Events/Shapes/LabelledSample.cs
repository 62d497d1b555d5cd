using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>One value of a series, with its name and an object of labels, as OpenTSDB and Prometheus's adapters write it.</summary>
internal sealed class LabelledSample : IShape
{
    public string[] Markers => ["metric", "labels"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        var labels = value["labels"] ?? (value["metric"] is null ? null : value["tags"]);
        if (labels?.Kind != JsonKind.Object || (value["metric"] ?? value["name"])?.Text is not { } name
            || value["value"] is not { IsContainer: false } measured || decoding.IsSpeltOut(measured)
            || !value.All(IsOwn))
        {
            return false;
        }

        labels["__name__"]?.Become(null);
        origin = Decoding.Describe(value, origin);
        origin = Series.Describe(origin, name, labels.Children, mayNameDevice: _ => !value.HasDeviceId);
        decoding.Measure(origin, FieldName.Unnamed, measured);
        return true;
    }

    private static bool IsOwn(JsonValue field) =>
        field.Name!.Key is "value" or "labels" or "tags" || field.Name.Meaning.Role != Role.Measurement
        || field is { Number: null, IsContainer: false };
}
