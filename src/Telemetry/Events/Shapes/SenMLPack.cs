using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>A SenML pack (RFC 8428). The base name is the stream, and the records of one time make one reading.</summary>
internal sealed class SenMLPack : IOriginalShape
{
    private const int Version = 10;
    private static readonly string[] ValueFields = ["v", "vb", "vs", "vd", "s"];

    public string[] Markers => ["bn", "n"];

    /// <summary>A record can depend on those before it, so whoever splits an array must keep a pack whole.</summary>
    public static bool IsRecord(JsonValue value) =>
        (value["bn"] is { Kind: JsonKind.Text } || value["bt"] is { Kind: JsonKind.Number, Time: not null }
            || (value["n"] is { Kind: JsonKind.Text, Number: null } && ValueFields.Any(field => value[field] is not null)))
        && !value.Any(field => field.Name!.Meaning.Role == Role.Device);

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        // The draft that LwM2M 1.0 uses has the base fields outside, and the records in "e".
        var (outside, list) = value.Kind == JsonKind.Object ? (value, value["e"]) : (null, value);
        if (value.Kind == JsonKind.Lines || !(IsRecord(value) || list?.Any(IsRecord) == true))
        {
            return false;
        }

        var records = outside is null ? value.Children : [outside, .. list?.Children ?? []];
        var (baseTime, baseValue, baseSum, named) = (0d, 0d, 0d, origin);
        foreach (var record in records)
        {
            RefuseExtensions(record);
            if (record["bn"] is { } baseName)
            {
                named = origin.WithStream(baseName.Text?.TrimEnd(':', '/', '.', '_', '-'), NamedBy.Subject);
            }

            baseTime = record["bt"]?.Number ?? baseTime;
            baseValue = record["bv"]?.Number ?? baseValue;
            baseSum = record["bs"]?.Number ?? baseSum;
            if (((baseValue + record["v"]?.Number) ?? record["vb"]?.Number ?? (baseSum + record["s"]?.Number)) is { } measured)
            {
                // A small time is relative to now, so it orders the readings but does not date them.
                var time = baseTime + (record["t"]?.Number ?? 0);
                var name = record["n"]?.Text is { } text ? FieldName.Of(text) : FieldName.Unnamed;
                decoding.Measure(named.WithTime(Timestamps.FromNumber(time)), name, new(JsonKind.Number, number: measured), moment: time);
            }
        }

        decoding.CloseMeasurements();
        return true;
    }

    private static void RefuseExtensions(JsonValue record)
    {
        if (record["bver"]?.Number > Version || record.Any(field => field.Name?.Text.EndsWith('_') == true))
        {
            throw new RefusalException($"The SenML pack needs a version above {Version} or an extension, which a reader must not ignore.");
        }
    }
}
