using System.Diagnostics.CodeAnalysis;

namespace IdkS.Service.Ingestion;

/// <summary>Items by key, in the order in which they were put, with their total size. Not thread-safe.</summary>
internal sealed class Shelf<T>
{
    private readonly LinkedList<Entry> _order = [];
    private readonly Dictionary<string, LinkedListNode<Entry>> _nodes = [];

    public long Bytes { get; private set; }

    public T? Oldest => _order.First is { } node ? node.Value.Item : default;

    public void Put(string key, T item, long bytes)
    {
        _nodes.Add(key, _order.AddLast(new Entry(key, item, bytes)));
        Bytes += bytes;
    }

    public bool TryTake(string key, [MaybeNullWhen(false)] out T item)
    {
        item = _nodes.TryGetValue(key, out var node) ? Remove(node) : default;
        return node is not null;
    }

    public T TakeOldest() => Remove(_order.First!);

    private T Remove(LinkedListNode<Entry> node)
    {
        _order.Remove(node);
        _nodes.Remove(node.Value.Key);
        Bytes -= node.Value.Bytes;
        return node.Value.Item;
    }

    private readonly record struct Entry(string Key, T Item, long Bytes);
}
