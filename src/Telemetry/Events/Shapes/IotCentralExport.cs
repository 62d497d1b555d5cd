using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A message of IoT Central's data export. Enrichments and property changes are not measurements.</summary>
internal sealed class IotCentralExport : IShape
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
            decoding.Read(telemetry, origin
                .WithStream(value["deviceId"]?.Text, NamedBy.Envelope)
                .WithTime(value["messageProperties"]?["iothub-creation-time-utc"]?.Time ?? value["enqueuedTime"]?.Time)
                .WithComponent(value["component"]?.Text));
        }

        return true;
    }
}
