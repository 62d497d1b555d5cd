using Azure;
using IdkS.Service.Fleets;
using IdkS.Service.Groups;
using IdkS.Service.Incidents;
using IdkS.Service.Rules;
using IdkS.Service.Settings;
using IdkS.Service.Storage;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Fleets;

namespace IdkS.Service.Watching;

/// <summary>The second stage's commit protocol, which stores each verdict of a group and each incident once.</summary>
/// <remarks>
/// Streams commit by themselves, and leave letters in the fleet's inbox. A commit of the fleet is one conditional write of its state, with
/// an outbox that names what it owes and the letters that it has taken. Those are deleted last, and a letter that comes again changes
/// nothing. The state stays in memory only when all that is done: any failure leaves it cold, and the next run starts from storage.
/// </remarks>
internal sealed class FleetWatch(
    FleetStore store,
    Inbox inbox,
    FleetPublisher publisher,
    IncidentRecall recall,
    RuleStore rules,
    StreamOptions options,
    TimeProvider clock)
{
    private Warm? _warm;

    /// <summary>Takes what is waiting, up to a bound.</summary>
    /// <param name="heard">As it was before this call.</param>
    /// <returns>Whether nothing is left.</returns>
    public async Task<bool> RunAsync(Fleet.Heard heard, CancellationToken cancellation)
    {
        var isFinished = default(bool?);
        await Contest.WinAsync(
            "The fleet's state", async () => (isFinished = await TryRunAsync(heard, cancellation)) is not null, cancellation);
        return isFinished!.Value;
    }

    /// <returns>Null if another commit was first.</returns>
    private async Task<bool?> TryRunAsync(Fleet.Heard heard, CancellationToken cancellation)
    {
        var book = await rules.RecentAsync(cancellation);
        var (state, version, policies, forgotten) = Interlocked.Exchange(ref _warm, null) ?? await LoadAsync(book, cancellation);
        policies = policies.Book == book ? policies : new(book, options.For);

        var now = clock.GetUtcNow().UtcDateTime;
        var (letters, completeUntil) = await inbox.ListAsync(cancellation);
        var recalled = forgotten.Concat(await recall.CheckAsync(state.Incidents, letters, cancellation));
        DateTime Listed(IEnumerable<Place> places) => heard(places) is var until && until > completeUntil ? completeUntil.Value : until;
        if (state.Take(letters, recalled, Listed, policies, completeUntil is null ? now : letters.Max(letter => letter.QueuedAt)))
        {
            // By the clock, so that it still grows after a state has been lost.
            state.Ledger.Generation = Math.Max(state.Ledger.Generation + 1, now.Ticks);
            if ((version = await store.TryWriteAsync(state, version, cancellation)) is null)
            {
                return null;
            }

            await publisher.PublishAsync(state.Ledger, cancellation);
        }

        _warm = new(state, version, policies, Forgotten: []);
        return completeUntil is null;
    }

    /// <summary>Finishes what the last writer may have died in.</summary>
    private async Task<Warm> LoadAsync(RuleBook book, CancellationToken cancellation)
    {
        var (state, version) = await store.LoadAsync(cancellation);
        var published = await store.FindPublishedAsync(cancellation);
        if (published < state.Ledger.Generation)
        {
            await publisher.PublishAsync(state.Ledger, cancellation);
        }

        return new(
            state, version, new(book, options.For), published > state.Ledger.Generation ? await recall.ListOngoingAsync(cancellation) : []);
    }

    /// <param name="Forgotten">If the state was lost, the incidents that were going on.</param>
    private sealed record Warm(FleetState State, ETag? Version, Policies Policies, List<StoredIncident> Forgotten);
}
