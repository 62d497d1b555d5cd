namespace IdkS.Telemetry;

/// <summary>An event's readings, or the reason to set it aside, never both. With neither, it is not telemetry and is skipped.</summary>
internal readonly record struct Decoded(IReadOnlyList<Reading> Readings, string? Rejection);
