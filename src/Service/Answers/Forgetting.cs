using IdkS.Episodes;
using IdkS.Service.Fleets;
using IdkS.Service.Ingestion;
using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Answers;

/// <summary>Makes a stream relearn, or retires it. Its group is told second, and a repeat completes a failed attempt.</summary>
internal sealed class Forgetting(StreamCommitter committer, Inbox inbox, ServiceSignals signals)
{
    /// <returns>False if there is no such stream.</returns>
    public async Task<bool> RelearnAsync(string stream, CancellationToken cancellation)
    {
        var isKnown = false;
        await committer.CommitAsync(stream, Forget, cancellation);
        if (isKnown)
        {
            await inbox.AddAsync(new Message(Forgotten: new(stream, RetiredAfter: null)), cancellation);
            signals.StreamRelearnt(stream);
        }

        return isKnown;

        bool Forget(StreamState state)
        {
            if (isKnown = state is { Stored.Exist: true, Ledger.IsRetired: false })
            {
                state.Forget(Outcome.Answered);
            }

            return isKnown;
        }
    }

    /// <returns>False if there has never been such a stream.</returns>
    public async Task<bool> RetireAsync(string stream, CancellationToken cancellation)
    {
        DateTime? lastHeard = null;
        await committer.CommitAsync(stream, Retire, cancellation);
        if (lastHeard is not null)
        {
            await inbox.AddAsync(new Message(Forgotten: new(stream, lastHeard)), cancellation);
            signals.StreamRetired(stream);
        }

        return lastHeard is not null;

        bool Retire(StreamState state)
        {
            lastHeard = state.Stored.Exist ? state.Ledger.LastReceivedAt ?? default(DateTime) : null;
            if (lastHeard is not null)
            {
                state.Retire();
            }

            return lastHeard is not null;
        }
    }
}
