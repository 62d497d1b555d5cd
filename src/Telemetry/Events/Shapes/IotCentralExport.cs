using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A message of IoT Central's data export. Enrichments and property changes are not measurements.</summary>
internal sealed class IotCentralExport : IOriginalShape
{
    public string[] Markers => ["messageSource"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value["messageSource"]?.Text is not { } source || (value["applicationId"] ?? value["telemetry"]) is null)
        {
            return false;
        }

        if (!source.Equals("telemetry", StringComparison.OrdinalIgnoreCase))
        {
            decoding.Skip();
        }
        else if (value["telemetry"] is { } telemetry)
        {
            origin = origin
                .WithStream((value["deviceId"] ?? (origin.HasOriginalNames ? null : value["device"]?["id"]))?.Text, NamedBy.Envelope)
                .WithTime(value["messageProperties"]?["iothub-creation-time-utc"]?.Time ?? value["enqueuedTime"]?.Time)
                .WithComponent(value["component"]?.Text);
            if (telemetry.Kind == JsonKind.Array && !origin.HasOriginalNames && telemetry.All(PairList.IsPair))
            {
                PairList.Read(telemetry.Children, origin, decoding);
            }
            else
            {
                decoding.Read(telemetry, origin);
            }
        }

        return true;
    }
}
