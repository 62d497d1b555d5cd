namespace IdkS.Service.Storage.Formats;

/// <summary>How the latest attempt to reach a receiver went.</summary>
/// <param name="Failure">Why the attempt failed; null if it did not.</param>
internal sealed record Delivery(DateTime TriedAt, string? Failure);
