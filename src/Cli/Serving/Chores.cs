using IdkS.Service.Ingestion;
using IdkS.Service.Notices;
using IdkS.Service.Timers;
using Microsoft.Extensions.Hosting;

namespace IdkS.Cli.Serving;

/// <summary>Does in the background what timers do in the Function app.</summary>
internal sealed class Chores(
    LocalHearing hearing, SilenceWatch silence, NoticeDispatcher notices, Roster roster, ChoreRunner runner, TimeProvider clock)
    : BackgroundService
{
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(30), LongestGathering = TimeSpan.FromSeconds(20);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        RepeatAsync(Chore.SilenceCheck, (3, 30), (cursor, stop) => hearing.CheckAsync(silence, cursor, stop), stoppingToken),
        roster.Chores.Contains(Chore.Notices) ? RepeatAsync(Chore.Notices, (1, 5), PostAsync, stoppingToken) : Task.CompletedTask);

    private async Task<string?> PostAsync(string? cursor, CancellationToken stop)
    {
        await notices.RunAsync(LongestGathering, stop);
        return null;
    }

    private async Task RepeatAsync(Chore chore, (int Least, int Most) restSeconds, ChoreRunner.Work work, CancellationToken stop)
    {
        for (var rest = TimeSpan.FromSeconds(restSeconds.Least); !stop.IsCancellationRequested;)
        {
            await Task.Delay(rest, clock, stop);
            var started = clock.GetTimestamp();
            try
            {
                await runner.RunAsync(chore, work, stop);

                // A large fleet must not keep the emulator busy with chores.
                var took = clock.GetElapsedTime(started).TotalSeconds;
                rest = TimeSpan.FromSeconds(Math.Clamp(10 * took, restSeconds.Least, restSeconds.Most));
            }
            catch (Exception) when (!stop.IsCancellationRequested)
            {
                // The runner has reported it.
                rest = RestAfterFailure;
            }
        }
    }
}
