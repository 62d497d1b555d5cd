using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>An answer of Azure Monitor's metrics API. Each resource is a stream, and a series' dimensions follow its name.</summary>
internal sealed class AzureMonitorMetrics : IShape
{
    public string[] Markers => ["timeseries"];

    public Release Since => Release.Current;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value["value"] is not { Kind: JsonKind.Array, First: not null } metrics || !metrics.All(IsMetric))
        {
            return false;
        }

        decoding.IsNewlyRead = true;
        decoding.Skip(); // An interval may hold no value.
        foreach (var metric in metrics.Children)
        {
            var source = origin.WithDevice(metric["id"]?.Text?.Split("/providers/Microsoft.Insights/metrics/")[0]);
            foreach (var series in metric["timeseries"]!.Children)
            {
                var dimensions = series["metadatavalues"]?.Children.Select(dimension => dimension["value"]?.Text) ?? [];
                var signal = source.ForSignal(string.Join('.', dimensions.Prepend(metric["name"]!["value"]!.Text)));
                decoding.ReadPlain(series["data"] ?? new(JsonKind.Null), signal);
            }
        }

        return true;
    }

    private static bool IsMetric(JsonValue item) => item["timeseries"]?.Kind == JsonKind.Array && item["name"]?["value"]?.Text is not null;
}
