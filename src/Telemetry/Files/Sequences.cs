namespace IdkS.Telemetry.Files;

internal static class Sequences
{
    /// <summary>What is left of a sequence whose first items have been studied.</summary>
    /// <param name="advance">Takes each step, perhaps inside a guard, which an iterator cannot put around its own <c>yield</c>.</param>
    public static IEnumerable<T> Rest<T>(this IEnumerator<T> items, Func<bool>? advance = null)
    {
        for (advance ??= items.MoveNext; advance();)
        {
            yield return items.Current;
        }
    }
}
