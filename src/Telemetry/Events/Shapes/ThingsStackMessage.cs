using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A message of The Things Stack. Only an uplink's decoded payload is measured; radio data, joins and downlinks are not.</summary>
internal sealed class ThingsStackMessage : IOriginalShape
{
    public string[] Markers => ["end_device_ids"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        // The storage integration and the event stream each wrap the message once more.
        var message = value["end_device_ids"] is null ? value["result"] ?? value["data"] : value;
        if (message?["end_device_ids"] is not { } ids)
        {
            return false;
        }

        var uplink = message["uplink_message"] ?? message["uplink_normalized"];
        if ((uplink?["decoded_payload"] ?? uplink?["normalized_payload"]) is { } payload)
        {
            decoding.Read(payload, origin
                .WithStream(ids["device_id"]?.Text ?? ids["dev_eui"]?.Text, NamedBy.Envelope)
                .WithTime(uplink!["received_at"]?.Time ?? message["received_at"]?.Time));
        }
        else if (uplink?["frm_payload"] is not null)
        {
            throw new RefusalException($"The uplink has no decoded_payload. Give the device a payload formatter in The Things Stack.");
        }
        else
        {
            decoding.Skip();
        }

        return true;
    }
}
