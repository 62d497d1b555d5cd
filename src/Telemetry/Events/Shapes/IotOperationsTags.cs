using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>Tags that are OPC UA DataValues with no message around them, as IoT Operations sends an asset's data.</summary>
internal sealed class IotOperationsTags : IOriginalShape
{
    public string[] Markers => ["SourceTimestamp", "ServerTimestamp", "UaType", "StatusCode"];

    public bool IsGeneral => true;

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value.Kind != JsonKind.Object || !HoldsTags(value))
        {
            return false;
        }

        origin = origin.WithTime(value.Children.Select(OpcUaValue.Unwrap).Max());
        decoding.ReadPlain(value, decoding.ApplySettings(value, origin));
        return true;
    }

    private static bool HoldsTags(JsonValue value) =>
        value.Any(field => field.Kind == JsonKind.Object && (OpcUaValue.IsUnmistakable(field) || HoldsTags(field)));
}
