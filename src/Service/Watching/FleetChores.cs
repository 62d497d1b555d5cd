using IdkS.Service.Answers;
using IdkS.Service.Groups;
using IdkS.Service.Notices;
using IdkS.Service.Timers;

namespace IdkS.Service.Watching;

/// <summary>The chores that turn episodes into notices, as every host runs them.</summary>
internal sealed class FleetChores(FleetWatch watch, IncidentAnswers answers, ChoreRunner runner)
{
    /// <param name="listen">Says how far the hub has been heard.</param>
    public Task WatchAsync(Func<CancellationToken, Task<Fleet.Heard>> listen, CancellationToken cancellation) => runner.RunAsync(
        Chore.Fleet,
        async (_, token) =>
            await watch.RunAsync(await listen(token), token) & await answers.ContinueAsync(token) ? null : ChoreRunner.Unfinished,
        cancellation);

    /// <inheritdoc cref="NoticeDispatcher.RunAsync" path="/param"/>
    public Task PostAsync(NoticeDispatcher dispatcher, TimeSpan longestGathering, CancellationToken cancellation) => runner.RunAsync(
        Chore.NoticesTo(dispatcher.Receiver),
        async (_, token) =>
        {
            await dispatcher.RunAsync(longestGathering, token);
            return null;
        },
        cancellation);
}
