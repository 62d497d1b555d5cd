namespace IdkS.Service.Storage.Formats;

/// <summary>How a timer's latest run went.</summary>
/// <param name="RanAt">When that run ended.</param>
/// <param name="FinishedAt">When a run last left no work undone; null if none has.</param>
/// <param name="Cursor">Where the next run goes on; null if it starts afresh.</param>
/// <param name="Failure">Why the run failed; null if it did not.</param>
internal sealed record TimerRun(DateTime FirstRanAt, DateTime RanAt, DateTime? FinishedAt, string? Cursor, string? Failure);
