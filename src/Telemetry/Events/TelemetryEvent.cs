using System.Collections.ObjectModel;

namespace IdkS.Telemetry;

/// <summary>An event's body with what the hub says about it. Property values are text, whatever their type on the wire.</summary>
internal sealed record TelemetryEvent(ReadOnlyMemory<byte> Body)
{
    public string? PartitionKey { get; init; }

    public IReadOnlyDictionary<string, string> Properties { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    public IReadOnlyDictionary<string, string> SystemProperties { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}
