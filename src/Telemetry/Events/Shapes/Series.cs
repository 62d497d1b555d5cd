using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A time series as metrics systems know it: a name and tags, where any difference in the tags makes another series.</summary>
internal static class Series
{
    /// <summary>
    /// The best tag for it names the device, and the others' texts follow the name. With no device anywhere, they are the stream.
    /// </summary>
    public static Origin Describe(Origin origin, string? name, IEnumerable<JsonValue> tags, Func<FieldName, bool> mayNameDevice)
    {
        JsonValue[] sorted = [.. tags.Where(tag => tag.Text is not null).OrderBy(tag => tag.Name!.Text, StringComparer.Ordinal)];
        var device = sorted.Where(tag => MayNameDevice(tag) && mayNameDevice(tag.Name!)).MaxBy(tag => tag.Name!.Meaning.Claim);
        var others = sorted.Where(tag => tag != device).Select(tag => tag.Number is null ? tag.Text : $"{tag.Name!.Text}={tag.Text}");
        return (device?.Text ?? origin.Stream ?? origin.Group) is null
            ? origin.WithDevice(string.Join('/', others)).ForSignal(name)
            : origin.WithDevice(device?.Text).ForSignal(name).ForSignal(string.Join('.', others));
    }

    public static bool MayNameDevice(JsonValue tag) => tag.Name!.Meaning is { Role: Role.Device or Role.MeasurementOrDevice, Claim: > 0 };
}
