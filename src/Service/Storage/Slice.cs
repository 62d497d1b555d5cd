namespace IdkS.Service.Storage;

/// <summary>Part of a list.</summary>
/// <param name="Next">Where the next part starts; null at the end.</param>
internal sealed record Slice<T>(IReadOnlyList<T> Items, string? Next);
