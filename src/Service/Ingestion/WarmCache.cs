namespace IdkS.Service.Ingestion;

/// <summary>Committed states, kept in memory up to a number of bytes, so that a stream's next batch needs no read.</summary>
/// <remarks>
/// A detector's derived tables are most of its size, and cost less to rebuild than its blob costs to read. So under pressure
/// the least recent states lose their tables, until those that have them fill a quarter of the cache; only then are any evicted.
/// </remarks>
internal sealed class WarmCache(long capacity)
{
    private readonly Lock _lock = new();
    private readonly Shelf _whole = new();
    private readonly Shelf _trimmed = new();

    public long Bytes => _whole.Bytes + _trimmed.Bytes;

    /// <summary>Removes the state, so that what its taker does to it is never seen unless it is put back.</summary>
    public StreamState? Take(string stream)
    {
        lock (_lock)
        {
            return _whole.Take(stream) ?? _trimmed.Take(stream);
        }
    }

    /// <summary>Adds the state of a stream that is not in the cache.</summary>
    public void Put(StreamState state)
    {
        lock (_lock)
        {
            _whole.Put(state);
            while (Bytes > capacity)
            {
                if (_whole.Bytes > capacity / 4)
                {
                    var oldest = _whole.TakeOldest();
                    oldest.Detector.Trim();
                    _trimmed.Put(oldest);
                }
                else
                {
                    _trimmed.TakeOldest();
                }
            }
        }
    }

    /// <summary>States in the order in which they were put.</summary>
    private sealed class Shelf
    {
        private readonly LinkedList<StreamState> _order = [];
        private readonly Dictionary<string, LinkedListNode<StreamState>> _nodes = [];

        public long Bytes { get; private set; }

        public void Put(StreamState state)
        {
            _nodes.Add(state.Stream, _order.AddLast(state));
            Bytes += state.ApproximateBytes;
        }

        public StreamState? Take(string stream) => _nodes.TryGetValue(stream, out var node) ? Remove(node) : null;

        public StreamState TakeOldest() => Remove(_order.First!);

        private StreamState Remove(LinkedListNode<StreamState> node)
        {
            _order.Remove(node);
            _nodes.Remove(node.Value.Stream);
            Bytes -= node.Value.ApproximateBytes;
            return node.Value;
        }
    }
}
