namespace IdkS.Service.Storage.Formats;

/// <summary>How far the anomalies of an earlier release have been made into episodes.</summary>
/// <param name="Since">All that was received earlier is done.</param>
/// <param name="After">Where the pass under way goes on.</param>
internal sealed record BackfillProgress(DateTime? Since, string? After, DateTime? PassStartedAt);
