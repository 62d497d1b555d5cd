namespace IdkS.Telemetry;

/// <summary>An event's readings, or the reason to set it aside, never both. With neither, it is not telemetry and is skipped.</summary>
/// <param name="HasBadCode">Whether a value was left out for a quality in digits, which a stream may know as a feature.</param>
/// <param name="IsNewlyRead">Whether the third release read it otherwise, perhaps into other streams.</param>
internal readonly record struct Decoded(
    IReadOnlyList<Reading> Readings, string? Rejection, bool HasBadCode = false, bool IsNewlyRead = false);
