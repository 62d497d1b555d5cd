using IdkS.Service.Telemetry.Json;
using IdkS.Service.Telemetry.Shapes;

namespace IdkS.Service.Telemetry;

/// <summary>Turns events into readings. It is thread-safe, and bad input gives a rejection, never an exception.</summary>
internal sealed class EventDecoder(TelemetrySettings settings)
{
    public const string DefaultStream = "default";

    private readonly DecodingRules rules = new(settings);

    public Decoded Decode(TelemetryEvent telemetry)
    {
        var origin = Origin.Unknown.WithStream(telemetry.PartitionKey, NamedBy.PartitionKey);
        if (telemetry.Properties.Count + telemetry.SystemProperties.Count > 0)
        {
            if (!HubProperties.IsTelemetry(telemetry))
            {
                return new([], null);
            }

            origin = HubProperties.Describe(telemetry, origin, rules.StreamProperty);
        }

        if (telemetry.Body.Length > Limits.EventBytes)
        {
            return new([], FormattableString.Invariant($"The event is larger than the limit of {Limits.EventBytes:N0} bytes."));
        }

        try
        {
            var decoding = new Decoding(rules);
            decoding.Read(telemetry.Body, origin);
            return decoding.Result;
        }
        catch (RefusalException refusal)
        {
            return new([], refusal.Message);
        }
    }
}
