using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A series with an object of labels and its points, as the query APIs of Prometheus, Graphite and OpenTSDB answer.</summary>
internal sealed class LabelledSeries : IShape
{
    public string[] Markers => ["metric", "labels", "datapoints"];

    public static bool Is(JsonValue value) =>
        LabelsIn(value) is not null && !value.HasDeviceId && value.Children.Count(HoldsPoints) == 1;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (!Is(value) || LabelsIn(value) is not { } labels || (origin.Stream is not null && labels != value["metric"]))
        {
            return false;
        }

        var name = (labels["__name__"] ?? labels["name"]?.Take() ?? value["name"] ?? value["target"] ?? value["metric"])?.Text;
        labels["__name__"]?.Become(null);
        origin = Series.Describe(origin, name is null ? FieldName.Unnamed : FieldName.Of(name), labels.Children, mayNameDevice: _ => true);
        var points = value.Find(HoldsPoints)!;
        foreach (var point in PointIn(points) is null ? points.Children : [points])
        {
            var (time, measured) = PointIn(point)!.Value;
            decoding.Measure(origin.WithTime(time), FieldName.Unnamed, measured);
        }

        return true;
    }

    private static JsonValue? LabelsIn(JsonValue value) => value.Find(field =>
        field is { Kind: JsonKind.Object, Name.Key: "metric" or "labels" or "tags" or "dimensions" }
        && field.All(label => label.Kind == JsonKind.Text));

    private static bool HoldsPoints(JsonValue field) =>
        field.First is not null && (PointIn(field) is not null || field.All(point => PointIn(point) is not null));

    /// <summary>A time and a value as a row, in either order, or as a property that is named by its time.</summary>
    private static (DateTimeOffset Time, JsonValue Value)? PointIn(JsonValue point) => point switch
    {
        { Kind: JsonKind.Array, First: { IsContainer: false, Next: { IsContainer: false, Next: null } second } first } =>
            first.Time is { } time ? (time, second) : second.Time is { } last ? (last, first) : null,
        { IsContainer: false, Name.Text: [>= '0' and <= '9', ..] key } when Timestamps.Parse(key) is { } time => (time, point),
        _ => null,
    };
}
