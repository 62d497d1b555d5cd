using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A point of InfluxDB, in Telegraf's JSON or from a line of line protocol.</summary>
internal sealed class InfluxPoint : IShape
{
    public string[] Markers => ["fields"];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value["fields"] is not { Kind: JsonKind.Object } fields || (value["name"] ?? value["measurement"])?.Text is not { } name
            || value["tags"] is { Kind: not JsonKind.Object } || decoding.IsSpeltOut(fields)
            || !value.All(field => field.Name!.Key is "name" or "measurement" or "tags" or "fields" or "timestamp" or "time"))
        {
            return false;
        }

        // To Telegraf's disk and SMART inputs, a device is a drive of the host.
        var tags = value["tags"];
        var isDrive = name is "disk" or "diskio" or "smart_device" or "smart_attribute" && tags?["host"] is not null;
        if (IsGood(tags, decoding) && IsGood(fields, decoding))
        {
            origin = Series.Describe(origin, name, tags?.Children ?? [], tag => !isDrive || tag.Key == "host");
            decoding.ReadPlain(fields, decoding.ApplySettings(fields, origin.WithTime((value["timestamp"] ?? value["time"])?.Time)));
        }

        return true;
    }

    /// <summary>Telegraf's OPC UA inputs put a quality in words among the tags or the fields.</summary>
    private static bool IsGood(JsonValue? pairs, Decoding decoding) =>
        pairs?.Any(pair => pair.Kind == JsonKind.Text && pair.Name!.Has(Traits.Quality)) != true
        || Quality.TakeIsGood(pairs, Traits.Quality, decoding);
}
