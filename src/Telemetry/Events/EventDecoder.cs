using IdkS.Telemetry.Json;
using IdkS.Telemetry.Shapes;

namespace IdkS.Telemetry;

/// <summary>Turns events into readings. It is thread-safe, and bad input gives a rejection, never an exception.</summary>
internal sealed class EventDecoder(TelemetrySettings settings)
{
    [ThreadStatic]
    private static Budget? _reused;

    private readonly DecodingRules _rules = new(settings);

    /// <param name="parsed">The body, if a file has given it parsed.</param>
    public Decoded Decode(TelemetryEvent telemetry, JsonValue? parsed = null) => Decode(telemetry, parsed, Origin.Unknown);

    /// <summary>Decodes a body that is already parsed, such as one record of a file.</summary>
    public Decoded Decode(JsonValue body, bool mayHaveShape) => Decode(new(_rules, new(), mayHaveShape), default, body, Origin.Unknown);

    public Decoded DecodeAs(Release release, TelemetryEvent telemetry) => Decode(telemetry, null, new() { Release = release });

    private Decoded Decode(TelemetryEvent telemetry, JsonValue? parsed, Origin origin)
    {
        origin = origin.WithStream(telemetry.PartitionKey, NamedBy.PartitionKey);
        if (telemetry.Properties.Count + telemetry.SystemProperties.Count > 0)
        {
            if (!HubProperties.IsTelemetry(telemetry))
            {
                return new([], null);
            }

            origin = HubProperties.Describe(telemetry, origin, _rules.StreamProperty);
        }

        if (telemetry.Body.Length > Limits.EventBytes)
        {
            return new([], FormattableString.Invariant($"The event is larger than the limit of {Limits.EventBytes:N0} bytes."));
        }

        var budget = _reused ??= new();
        var decoded = Decode(new(_rules, budget, mayHaveShape: parsed is not null), telemetry.Body, parsed, origin);
        _reused = budget.TryReset() ? budget : null;
        return decoded;
    }

    private static Decoded Decode(Decoding decoding, ReadOnlyMemory<byte> body, JsonValue? parsed, Origin origin)
    {
        try
        {
            decoding.Read(parsed ?? decoding.Parse(body), origin);
            return decoding.Finish();
        }
        catch (RefusalException refusal)
        {
            return new([], refusal.Message);
        }
    }
}
