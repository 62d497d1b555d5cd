using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>What IoT Hub, IoT Central, IoT Operations and CloudEvents in binary mode say beside the body.</summary>
internal static class HubProperties
{
    /// <summary>The prefixes of IoT Operations and of the Kafka and AMQP bindings. Over MQTT 5 there is none.</summary>
    private static readonly (string Version, string Subject, string Time)[] CloudEventAttributes =
    [
        .. new[] { "ce-", "ce_", "cloudEvents:", "cloudEvents_", "" }
            .Select(prefix => ($"{prefix}specversion", $"{prefix}subject", $"{prefix}time")),
    ];

    /// <summary>Both services also route twin changes, lifecycle and connection events.</summary>
    public static bool IsTelemetry(TelemetryEvent telemetry) =>
        (Find(telemetry, "iothub-message-source") ?? Find(telemetry, "iotcentral-message-source")) is not { } source
        || source.Equals("Telemetry", StringComparison.OrdinalIgnoreCase)
        || source.Equals("DeviceMessages", StringComparison.OrdinalIgnoreCase);

    public static Origin Describe(TelemetryEvent telemetry, Origin origin, string? streamProperty)
    {
        if (telemetry.Properties.Count > 0)
        {
            foreach (var (version, subject, time) in CloudEventAttributes)
            {
                if (subject != "subject" || telemetry.Properties.ContainsKey(version))
                {
                    origin = origin
                        .WithStream(telemetry.Properties.GetValueOrDefault(subject), NamedBy.Subject)
                        .WithTime(Timestamps.Parse(telemetry.Properties.GetValueOrDefault(time)));
                }
            }
        }

        return DescribeDevice(name => Find(telemetry, name), origin)
            .WithGroup(streamProperty is null ? null : Find(telemetry, streamProperty));
    }

    /// <summary>IoT Hub's properties, wherever they travel.</summary>
    public static Origin DescribeDevice(Func<string, string?> property, Origin origin) => origin
        .WithStream(property("iothub-connection-device-id") ?? property("iotcentral-device-id"), NamedBy.HubProperty)
        .WithTime(Timestamps.Parse(property("iothub-creation-time-utc") ?? property("iothub-app-iothub-creation-time-utc")))
        .WithComponent(property("dt-subject"));

    /// <summary>System properties come first, since a device cannot set them.</summary>
    private static string? Find(TelemetryEvent telemetry, string name) =>
        Texts.Trim(telemetry.SystemProperties.GetValueOrDefault(name)) ?? Texts.Trim(telemetry.Properties.GetValueOrDefault(name));
}
