using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>An IoT Hub message with its properties inside the body, as Event Grid delivers it and as routes to storage save it.</summary>
internal sealed class IotHubMessage : IOriginalShape
{
    public string[] Markers => ["systemProperties"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value["systemProperties"] is not { Kind: JsonKind.Object } system || value["body"] is not { } body)
        {
            return false;
        }

        origin = origin
            .WithStream(system["connectionDeviceId"]?.Text, NamedBy.Envelope)
            .WithTime((system["iothub-enqueuedtime"] ?? system["enqueuedTime"])?.Time);
        origin = HubProperties.DescribeDevice(name => (system[name] ?? value["properties"]?[name])?.Text, origin);

        // IoT Hub writes the body in Base64 unless the device declared it to be JSON in UTF-8.
        decoding.Read(body is { Kind: JsonKind.Text, Number: null } ? decoding.Parse(Packing.FromBase64(body.Raw.Span)) : body, origin);
        return true;
    }
}
