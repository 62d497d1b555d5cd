using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Ingestion;

/// <summary>The commit protocol, which gives a once-only effect on at-least-once delivery.</summary>
/// <remarks>
/// A stream is a snapshot (a blob) and a head (a row, with the readings since). A commit is one conditional write: of the head while
/// that is open, and of the snapshot once it is sealed. Only a newer snapshot unseals a head, so two writers always race for the same
/// ETag. Rows are published after the commit, so a loser leaves none, and from an outbox inside it, so a crash loses none. A state
/// returns to the cache only when all that is done: any failure leaves the stream cold, and the next attempt starts from storage.
/// </remarks>
internal sealed class StreamCommitter(StateStore states, OutboxPublisher publisher, WarmCache cache, ServiceSignals signals)
{
    /// <summary>A blob write costs as much as 150 row writes, and a cold start replays this many readings.</summary>
    public const int ReadingsPerSnapshot = 100;

    /// <summary>Every commit of a stream with a copy costs three row calls, so its blob must take a smaller share.</summary>
    public const int ReadingsPerCopy = 160;

    private readonly StreamLocks _locks = new();

    /// <summary>Applies a change to a stream, on top of whatever others have committed.</summary>
    /// <param name="change">Returns whether it changed the state. It runs again, on a fresh state, after each lost race.</param>
    public async Task CommitAsync(string stream, Func<StreamState, bool> change, CancellationToken cancellation)
    {
        using var turn = await _locks.EnterAsync(stream, cancellation);
        using var timing = signals.TimeCommit();
        await Contest.WinAsync($"The state {BlobNames.State(stream)}", () => TryChangeAsync(stream, change, cancellation), cancellation);
    }

    private static byte[] HeadOf(StreamState state) => StateFormat.Write(state.Ledger, state.Tail.Bytes);

    private async Task<bool> TryChangeAsync(string stream, Func<StreamState, bool> change, CancellationToken cancellation)
    {
        var warm = cache.Take(stream);
        warm?.Stored.IsWarm = true;
        var state = warm ?? await TryLoadAsync(stream, cancellation);
        if (state is not null && !change(state))
        {
            // With no write, nothing has shown that a cached state is still the stored one.
            if (warm is null)
            {
                cache.Put(state);
            }

            return warm is null;
        }

        if (state is not null && await TryCommitAsync(state, cancellation))
        {
            return true;
        }

        // The winner may be this very write, resent after its reply was lost. Positions will tell.
        signals.Conflict();
        return false;
    }

    /// <summary>Finishes what the last writer may have died in: its outbox, and the head after its snapshot.</summary>
    private async Task<StreamState?> TryLoadAsync(string stream, CancellationToken cancellation)
    {
        var state = await states.LoadAsync(stream, cancellation);
        await publisher.RecoverAsync(state, cancellation);

        // Sealed, because a head that was lost may have been, with its owner about to write the snapshot.
        return !state.Stored.IsHeadStale || await states.TryWriteHeadAsync(state, HeadOf(state), seal: true, cancellation) ? state : null;
    }

    private async Task<bool> TryCommitAsync(StreamState state, CancellationToken cancellation)
    {
        if (!state.Stored.IsSealed && !state.NeedsSnapshot && HeadOf(state) is { Length: <= Head.MostBytes } head)
        {
            var isFull = state.Tail.Count >= (state.Stored.HasCopy ? ReadingsPerCopy : ReadingsPerSnapshot);
            if (!await states.TryWriteHeadAsync(state, head, seal: isFull, cancellation))
            {
                return false;
            }

            await publisher.PublishAsync(state, cancellation);
            cache.Put(state);
            return true;
        }

        var isSealed = state.Stored.IsSealed || await states.TrySealAsync(state, cancellation);
        if (!isSealed || !await states.TryWriteSnapshotAsync(state, cancellation))
        {
            return false;
        }

        // The new head vouches for the snapshot's outbox. If it is refused, someone who loaded the snapshot has written it.
        await publisher.PublishAsync(state, cancellation);
        if (await states.TryWriteHeadAsync(state, HeadOf(state), seal: false, cancellation))
        {
            cache.Put(state);
        }

        return true;
    }
}
