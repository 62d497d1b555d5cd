using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Shapes;

/// <summary>Features that the sender has declared: each number in <c>$features</c> is one, whatever its name suggests.</summary>
internal sealed class DeclaredFeatures : IOriginalShape
{
    public const string Property = "$features";

    public string[] Markers => [Property];

    public bool TryRead(JsonValue value, Origin origin, Decoding decoding)
    {
        if (value[Property] is not { Kind: JsonKind.Object } declared)
        {
            return false;
        }

        var features = declared.Take();
        var reading = decoding.Start(Decoding.Describe(value, origin));
        foreach (var feature in features.Children)
        {
            if (feature.Number is { } number)
            {
                reading.AddFeature(feature.Name!, number);
            }
        }

        decoding.Add(reading);
        return true;
    }
}
