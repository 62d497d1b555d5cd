using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>An export of OpenTelemetry's protocol in JSON. Each resource is a stream; logs and traces are not telemetry here.</summary>
internal sealed class OtlpMetrics : IShape
{
    private const int NoRecordedValue = 1;

    public string[] Markers => ["resourceMetrics", "resource_metrics"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if ((value.ByKey("resourcemetrics") ?? value.ByKey("resourcelogs") ?? value.ByKey("resourcespans"))?.Kind != JsonKind.Array)
        {
            return false;
        }

        decoding.Skip();
        foreach (var resource in ItemsOf(value, "resourcemetrics"))
        {
            var attributes = AttributesOf(resource["resource"]);
            var source = decoding.ApplySettings(attributes, origin).WithDevice(DeviceIn(attributes));
            var scopes = ItemsOf(resource, "scopemetrics").Concat(ItemsOf(resource, "instrumentationlibrarymetrics"));
            foreach (var metric in scopes.SelectMany(scope => ItemsOf(scope, "metrics")))
            {
                // The points stand in a property that is named after their kind, such as gauge or histogram.
                foreach (var point in metric.Children.SelectMany(kind => ItemsOf(kind, "datapoints")))
                {
                    ReadPoint(point, metric["name"]?.Text ?? FieldName.Unnamed.Text, source, decoding);
                }
            }
        }

        return true;
    }

    private static void ReadPoint(JsonValue point, string name, Origin origin, Decoding decoding)
    {
        if (point["flags"]?.Number % 2 == NoRecordedValue)
        {
            return;
        }

        // By OpenTelemetry's conventions, a point's device is a disk or a network card.
        var attributes = AttributesOf(point);
        origin = decoding.ApplySettings(attributes, origin).WithTime(point.ByKey("timeunixnano")?.Time);
        origin = Series.Describe(origin, name, attributes.Children, key => key.Meaning == Vocabulary.DeviceId);
        foreach (var field in point.Children.Where(field => field.Name?.Key is "asdouble" or "asint" or "count" or "sum"))
        {
            decoding.Measure(origin, field.Name!.Key is "count" or "sum" ? field.Name : FieldName.Unnamed, field);
        }
    }

    /// <summary>A service may run on many hosts. Its instance's id comes last, since that often changes at each start.</summary>
    private static string? DeviceIn(JsonValue attributes)
    {
        var place = attributes["host.name"] ?? attributes["host.id"] ?? attributes["service.instance.id"];
        string?[] steps = [attributes["service.namespace"]?.Text, attributes["service.name"]?.Text, place?.Text];
        return attributes.ByKey("deviceid")?.Text ?? Texts.Trim(string.Join('/', steps.OfType<string>()));
    }

    /// <summary>Makes an object of a list of keys and typed values.</summary>
    private static JsonValue AttributesOf(JsonValue? owner) => new JsonValue(JsonKind.Object).Holding(
        from attribute in ItemsOf(owner, "attributes")
        let key = attribute["key"]
        let typed = attribute["value"]?.First
        where key is not null && typed is not null
        select AsText(typed).Named(key.Raw.Span));

    private static JsonValue AsText(JsonValue typed) =>
        typed.Kind == JsonKind.Boolean ? new(JsonKind.Text, (typed.Number == 1 ? "true"u8 : "false"u8).ToArray()) : typed.Take();

    private static IEnumerable<JsonValue> ItemsOf(JsonValue? owner, string key) => owner?.ByKey(key)?.Children ?? [];
}
