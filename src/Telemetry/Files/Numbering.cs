namespace IdkS.Telemetry.Files;

/// <summary>Numbers things from 0, as they turn up.</summary>
internal sealed class Numbering<T>(IEqualityComparer<T>? comparer = null)
    where T : notnull
{
    private readonly OrderedDictionary<T, bool> _things = new(comparer);

    public T this[int number] => _things.GetAt(number).Key;

    public int Of(T thing) => _things.TryAdd(thing, true, out var number) ? _things.Count - 1 : number;
}
