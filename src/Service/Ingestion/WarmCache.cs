using IdkS.Service.Streams;

namespace IdkS.Service.Ingestion;

/// <summary>Committed states, kept in memory up to a number of bytes, so that a stream's next batch needs no read.</summary>
/// <remarks>
/// A live detector is a few times the size of its saved bytes. When the cache is full the least recent are packed, and once only a
/// small share is still live, they are evicted.
/// </remarks>
internal sealed class WarmCache(long capacity)
{
    private readonly Lock _lock = new();
    private readonly Shelf<StreamState> _live = new();
    private readonly Shelf<StreamState> _packed = new();

    public long Bytes => _live.Bytes + _packed.Bytes;

    /// <summary>Removes the state, so that what its taker does to it is never seen unless it is put back.</summary>
    public StreamState? Take(string stream)
    {
        lock (_lock)
        {
            return _live.TryTake(stream, out var state) || _packed.TryTake(stream, out state) ? state : null;
        }
    }

    /// <summary>Adds the state of a stream that is not in the cache.</summary>
    public void Put(StreamState state)
    {
        lock (_lock)
        {
            _live.Put(state.Stream, state, state.ApproximateBytes);
            while (Bytes > capacity)
            {
                if (_live.Bytes > capacity / 32)
                {
                    var oldest = _live.TakeOldest();
                    oldest.Pack();
                    _packed.Put(oldest.Stream, oldest, oldest.ApproximateBytes);
                }
                else
                {
                    _packed.TakeOldest();
                }
            }
        }
    }
}
