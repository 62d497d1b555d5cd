using IdkS.Service.Streams.State;

namespace IdkS.Service.Ingestion;

/// <summary>Committed states, kept in memory up to a number of bytes, so that a stream's next batch needs no read.</summary>
/// <remarks>
/// A live detector is a few times the size of its saved bytes. When the cache is full the least recent are packed, and once only a
/// small share is still live, they are evicted. Sparse streams are packed sooner, or a large fleet would leave a cache's worth of garbage.
/// </remarks>
internal sealed class WarmCache(long capacity)
{
    private readonly Lock _lock = new();
    private readonly Shelf<StreamState> _live = new();
    private readonly Shelf<StreamState> _packed = new();

    public long Bytes => _live.Bytes + _packed.Bytes;

    private bool CanPackMore => _live.Bytes > capacity / 32;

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
            if (state is { IsSparse: true, Stored.IsWarm: false } && !IsWorthRoom(state))
            {
                return;
            }

            if (state.IsSparse && Bytes > capacity / 8)
            {
                PutPacked(state);
            }
            else
            {
                _live.Put(state.Stream, state, state.ApproximateBytes);
            }

            while (Bytes > capacity)
            {
                if (CanPackMore)
                {
                    PutPacked(_live.TakeOldest());
                }
                else
                {
                    _packed.TakeOldest();
                }
            }
        }
    }

    /// <summary>
    /// Where more devices report in turn than fit, each would evict the one that is needed next, and none would ever be found.
    /// So a newcomer takes another's place only if it has come back sooner.
    /// </summary>
    private bool IsWorthRoom(StreamState state) =>
        Bytes + state.ApproximateBytes <= capacity
        || CanPackMore
        || (_packed.Oldest ?? _live.Oldest) is not { } oldest
        || state.Stored.HeardBefore > oldest.Ledger.LastReceivedAt.GetValueOrDefault();

    private void PutPacked(StreamState state)
    {
        state.Pack();
        _packed.Put(state.Stream, state, state.ApproximateBytes);
    }
}
