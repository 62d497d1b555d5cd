using Azure;
using IdkS.Service.Monitoring;
using IdkS.Service.Storage;
using IdkS.Service.Streams;

namespace IdkS.Service.Ingestion;

/// <summary>The commit protocol, which gives a once-only effect on at-least-once delivery.</summary>
/// <remarks>
/// The conditional write of the state blob is the commit. Rows are published after it, so a race's loser leaves none, and
/// from an outbox inside it, so a crash loses none. A state returns to the cache only when it equals its blob and its
/// outbox is published: any failure on the way leaves the stream cold, and the next attempt starts from storage.
/// </remarks>
internal sealed class StreamCommitter(StateStore states, OutboxPublisher publisher, WarmCache cache, Signals signals)
{
    private const int MostAttempts = 30;

    private readonly StreamLocks _locks = new();

    /// <summary>Applies a change to a stream, on top of whatever others have committed.</summary>
    /// <param name="change">Returns whether it changed the state. It runs again, on a fresh state, after each lost race.</param>
    public async Task CommitAsync(string stream, Func<StreamState, bool> change, CancellationToken cancellation)
    {
        using var turn = await _locks.EnterAsync(stream, cancellation);
        using var timing = signals.TimeCommit();
        for (var attempt = 0; attempt < MostAttempts; attempt++)
        {
            var warm = cache.Take(stream);
            var state = warm ?? await LoadAsync(stream, cancellation);
            if (change(state))
            {
                if (!await states.TrySaveAsync(state, cancellation))
                {
                    // The winner may be this very write, resent after its reply was lost. Positions will tell.
                    signals.Conflict();
                    await Task.Delay(Random.Shared.Next(10 * attempt), cancellation);
                    continue;
                }

                await publisher.PublishAsync(state, cancellation);
            }
            else if (warm is not null)
            {
                // With no write, nothing has shown that the cached state is still the stored one.
                continue;
            }

            cache.Put(state);
            return;
        }

        throw new RequestFailedException(409, $"The blob {BlobNames.State(stream)} refused {MostAttempts} writes in a row.");
    }

    /// <summary>Whoever loads a state settles its outbox first: its writer may have died, and the next write replaces it.</summary>
    private async Task<StreamState> LoadAsync(string stream, CancellationToken cancellation)
    {
        var state = await states.LoadAsync(stream, cancellation);
        await publisher.RecoverAsync(state, cancellation);
        return state;
    }
}
