using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A CloudEvent, in which Event Grid routes MQTT messages, or an event in Event Grid's own schema.</summary>
internal sealed class EventGridEvent : IOriginalShape
{
    public string[] Markers => ["specversion", "eventTime"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        var (data, encoded) = (value["data"], value["data_base64"]);
        var isCloudEvent = value["specversion"] is not null && (value["type"] ?? data ?? encoded) is not null;
        if (!isCloudEvent && (value["eventType"] is null || value["subject"] is null || data is null))
        {
            return false;
        }

        origin = origin
            .WithStream(value["subject"]?.Text ?? value["source"]?.Text, NamedBy.Subject)
            .WithTime((value["time"] ?? value["eventTime"])?.Time);
        if (IsNotification((value["type"] ?? value["eventType"])?.Text))
        {
            decoding.Skip();
        }
        else if (data is not null)
        {
            decoding.Read(data, origin);
        }
        else if (encoded is not null)
        {
            decoding.Read(decoding.Parse(Packing.FromBase64(encoded.Raw.Span)), origin);
        }

        return true;
    }

    /// <summary>Azure's own events, such as a client connecting.</summary>
    private static bool IsNotification(string? type) =>
        type?.StartsWith("Microsoft.", StringComparison.Ordinal) == true && type != "Microsoft.Devices.DeviceTelemetry";
}
