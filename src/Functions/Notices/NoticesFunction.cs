using IdkS.Service.Notices;
using IdkS.Service.Timers;
using Microsoft.Azure.Functions.Worker;

namespace IdkS.Functions.Notices;

/// <summary>Serves the webhook. The template disables this function, by its name, when there is none.</summary>
internal sealed class NoticesFunction(NoticeDispatcher dispatcher, ChoreRunner runner)
{
    private const string EveryHalfMinute = "15,45 * * * * *";

    [Function("Notices")]
    public Task RunAsync([TimerTrigger(EveryHalfMinute, UseMonitor = false)] TimerInfo timer, CancellationToken cancellation) =>
        runner.RunAsync(Chore.Notices, PostAsync, cancellation);

    private async Task<string?> PostAsync(string? cursor, CancellationToken cancellation)
    {
        await dispatcher.RunAsync(longestGathering: TimeSpan.Zero, cancellation);
        return null;
    }
}
