using Azure;
using IdkS.Service.Storage;
using IdkS.Service.Streams;

namespace IdkS.Service.Ingestion;

/// <summary>Committed states, kept in memory up to a number of bytes, so that a stream's next batch needs no read.</summary>
/// <remarks>
/// A live state, with the tables that its detector derives, is many times the size of its blob. So only the most recent
/// streams stay live, in an eighth of the cache. The others are packed into their saved bytes, and the least recent are evicted.
/// </remarks>
internal sealed class WarmCache(long capacity)
{
    private const int PackedOverhead = 256;

    private readonly Lock _lock = new();
    private readonly Shelf<StreamState> _live = new();
    private readonly Shelf<(byte[] Blob, ETag? Version)> _packed = new();

    public long Bytes => _live.Bytes + _packed.Bytes;

    /// <summary>Removes the state, so that what its taker does to it is never seen unless it is put back.</summary>
    public StreamState? Take(string stream)
    {
        (byte[] Blob, ETag? Version) packed;
        lock (_lock)
        {
            if (_live.TryTake(stream, out var state))
            {
                return state;
            }

            if (!_packed.TryTake(stream, out packed))
            {
                return null;
            }
        }

        var (ledger, detector) = StateFormat.Read(packed.Blob);
        return new StreamState(stream, ledger, detector) { Version = packed.Version };
    }

    /// <summary>Adds the state of a stream that is not in the cache.</summary>
    public void Put(StreamState state)
    {
        lock (_lock)
        {
            _live.Put(state.Stream, state, state.ApproximateBytes);
            while (_live.Bytes > capacity / 8)
            {
                var oldest = _live.TakeOldest();
                var blob = StateFormat.Write(oldest.Ledger, oldest.Detector);
                _packed.Put(oldest.Stream, (blob, oldest.Version), blob.Length + PackedOverhead);
            }

            while (Bytes > capacity)
            {
                _packed.TakeOldest();
            }
        }
    }
}
