using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A series with its name, labels and points, as the query APIs of metrics systems answer.</summary>
internal sealed class LabelledSeries : IShape
{
    public string[] Markers => ["metric", "labels", "datapoints", "columns"];

    public static bool Is(JsonValue value) => LabelsIn(value) is not null && !value.HasDeviceId && PointsIn(value) is not null;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (LabelsIn(value) is not { } labels || value.HasDeviceId || PointsIn(value) is not { } points
            || (origin.Stream is not null && labels != value["metric"]))
        {
            return false;
        }

        var name = (labels["__name__"] ?? labels["name"]?.Take() ?? value["name"] ?? value["target"] ?? value["metric"])?.Text;
        labels["__name__"]?.Become(null);
        origin = Series.Describe(origin, name is null ? FieldName.Unnamed : FieldName.Of(name), labels.Children, mayNameDevice: _ => true);
        string?[] columns = [.. value["columns"]?.Children.Skip(1).Select(column => column.Text) ?? []];
        foreach (var point in points)
        {
            // A lone value takes the series' name, and several go below it.
            var (time, first) = PointIn(point, Math.Max(1, columns.Length))!.Value;
            var source = origin.WithTime(time);
            for (var (cell, index) = (first, 0); index < Math.Max(1, columns.Length); (cell, index) = (cell.Next!, index + 1))
            {
                decoding.Measure(source, columns.Length > 1 ? FieldName.Of(columns[index] ?? "") : FieldName.Unnamed, cell);
            }
        }

        return true;
    }

    private static JsonValue? LabelsIn(JsonValue value) =>
        value.Find(field => field is { Kind: JsonKind.Object, Name.Key: "metric" or "labels" or "tags" or "dimensions" }
            && field.All(label => label.Kind == JsonKind.Text))
        ?? ScopeIn(value)
        ?? (NeedsNoLabels(value) ? new(JsonKind.Object) : null);

    /// <summary>Datadog has one text for all its labels.</summary>
    private static JsonValue? ScopeIn(JsonValue value) => value["pointlist"] is not null && value["scope"] is { Text: { } all } scope
        ? new(JsonKind.Object) { First = all == "*" ? null : new JsonValue(JsonKind.Text, scope.Raw) { Name = scope.Name } }
        : null;

    /// <summary>InfluxDB names its columns, and Graphite puts each value before its time.</summary>
    private static bool NeedsNoLabels(JsonValue value) =>
        (value["columns"] is not null && value["name"] is { } name && LongFormat.IsName(name) && value.All(field => field.Number is null))
        || (value["target"] is not null && value["datapoints"] is { } rows && !TimedRows.IsList(rows));

    /// <summary>Those of the one field that is a point, or holds nothing else.</summary>
    private static IEnumerable<JsonValue>? PointsIn(JsonValue series)
    {
        var width = Math.Max(1, series["columns"]?.Children.Count() - 1 ?? 0);
        bool IsPoint(JsonValue point) => PointIn(point, width) is not null;
        return series.Children.Where(field => field.First is not null && (IsPoint(field) || field.All(IsPoint))).ToArray() is [var only]
            ? (IsPoint(only) ? [only] : only.Children)
            : null;
    }

    /// <summary>A time and so many values as a row, a value and then its time, or a property that is named by its time.</summary>
    private static (DateTimeOffset Time, JsonValue First)? PointIn(JsonValue point, int values) => point switch
    {
        { Kind: JsonKind.Array, First: { Next: { } second } first }
            when point.Children.Count() == values + 1 && point.All(cell => !cell.IsContainer) =>
            first.Time is { } time ? (time, second) : values == 1 && second.Time is { } last ? (last, first) : null,
        { IsContainer: false, Name.Text: [>= '0' and <= '9', ..] key } when values == 1 && Timestamps.Parse(key) is { } time =>
            (time, point),
        _ => null,
    };
}
