using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>OPC Publisher's samples mode, its default: a record for each changed node. The server is the stream.</summary>
internal sealed class OpcPublisherSamples : IOriginalShape
{
    public string[] Markers => ["EndpointUrl", "ApplicationUri"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value.First is null || !(value.Kind == JsonKind.Object ? IsSample(value) : value.All(IsSample)))
        {
            return false;
        }

        foreach (var sample in value.Kind == JsonKind.Object ? [value] : value.Children)
        {
            if (sample["Value"] is not { } measured || (measured["EventId"] ?? measured["Body"]?["Body"]?["EventId"]) is not null)
            {
                decoding.Skip();
                continue;
            }

            var sampled = OpcUaValue.Unwrap(measured);
            var name = FieldName.Of(sample["DisplayName"]?.Text ?? sample["NodeId"]!.Text!);
            var source = decoding.ApplySettings(sample, origin).WithStream(Server(sample), NamedBy.Envelope).WithTime(sampled);
            decoding.Measure(source, name, measured, moment: sample["Timestamp"]?.Time?.Ticks ?? 0);
        }

        decoding.CloseMeasurements();
        return true;
    }

    private static bool IsSample(JsonValue sample) => sample["NodeId"]?.Text is not null && Server(sample) is not null;

    private static string? Server(JsonValue sample) => (sample["ApplicationUri"] ?? sample["EndpointUrl"])?.Text;
}
