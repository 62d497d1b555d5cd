namespace IdkS.Service.Ingestion;

/// <summary>
/// Makes the partitions of one instance take turns at a stream, which spares them races. ETags alone keep the result right.
/// </summary>
internal sealed class StreamLocks
{
    /// <summary>Streams share locks, so that memory does not grow with the fleet. Two that meet merely wait.</summary>
    private readonly SemaphoreSlim[] _locks = [.. Enumerable.Range(0, 4096).Select(_ => new SemaphoreSlim(1))];

    public async Task<IDisposable> EnterAsync(string stream, CancellationToken cancellation)
    {
        var semaphore = _locks[(uint)stream.GetHashCode(StringComparison.Ordinal) % _locks.Length];
        await semaphore.WaitAsync(cancellation);
        return new Held(semaphore);
    }

    private sealed class Held(SemaphoreSlim semaphore) : IDisposable
    {
        public void Dispose() => semaphore.Release();
    }
}
