using IdkS.Service.Incidents;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Fleets;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Answers;

/// <summary>
/// Gives an operator's answer to all the episodes of an incident. What a request has no time for, the fleet's timer does.
/// </summary>
internal sealed class IncidentAnswers(
    IncidentStore incidents, EpisodeStore episodes, PendingAnswerStore pendingAnswers, EpisodeAnswers answers, TimeProvider clock)
{
    private const int EpisodesPerStep = 200;

    /// <summary>No step is started after this long.</summary>
    private static readonly TimeSpan Allowance = TimeSpan.FromSeconds(10);

    /// <returns>Null if there is no such incident.</returns>
    public async Task<IncidentRecord?> GiveAsync(string id, Review review, CancellationToken cancellation)
    {
        var incident = await incidents.ReviewAsync(id, review, cancellation);
        if (incident is not null)
        {
            await pendingAnswers.AddAsync(new(id, review, SparesAnswered: false), cancellation);
            await RunAsync([id], cancellation);
        }

        return incident;
    }

    /// <summary>An episode that is all of its incident answers for that too.</summary>
    public async Task AnswerIfAloneAsync(EpisodeRecord episode, Review review, CancellationToken cancellation)
    {
        if (episode.Incident is { } id && await incidents.FindAsync(id, cancellation) is { EpisodeCount: 1 })
        {
            await incidents.ReviewAsync(id, review, cancellation);
        }
    }

    /// <returns>Whether nothing is left.</returns>
    public async Task<bool> ContinueAsync(CancellationToken cancellation) =>
        await RunAsync(await pendingAnswers.ListAsync(cancellation), cancellation);

    private async Task<bool> RunAsync(IEnumerable<string> ids, CancellationToken cancellation)
    {
        var (started, left) = (clock.GetTimestamp(), new Queue<string>(ids));
        while (left.TryPeek(out var id) && clock.GetElapsedTime(started) < Allowance)
        {
            if (await pendingAnswers.StepAsync(id, pending => StepAsync(pending, cancellation), cancellation))
            {
                left.Dequeue();
            }
        }

        return left.Count == 0;
    }

    private async Task<string?> StepAsync(PendingAnswer pending, CancellationToken cancellation)
    {
        if (await incidents.FindAsync(pending.Incident, cancellation) is not { } incident)
        {
            return null;
        }

        var (page, next) =
            await episodes.ListAsync(null, EpisodeStore.Within(new(EpisodesPerStep, pending.Cursor), incident), cancellation);
        await Parallel.ForEachAsync(
            page.Where(episode => !pending.SparesAnswered || episode is { Status: EpisodeStatus.Open, Note: null }),
            StorageCalls.Concurrently(cancellation),
            async (episode, token) => await answers.GiveAsync(episode, pending.Review, token));
        return next;
    }
}
