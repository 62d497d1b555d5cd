namespace IdkS.Service.Storage.Account;

/// <summary>Part of a list. It can be short, or empty, and still not be the last.</summary>
/// <param name="Next">Where the next part starts; null at the end.</param>
internal sealed record Slice<T>(IReadOnlyList<T> Items, string? Next);
