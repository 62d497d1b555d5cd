using IdkS.Service.Groups;
using IdkS.Service.Ingestion;
using IdkS.Service.Notices;
using IdkS.Service.Timers;
using IdkS.Service.Watching;
using Microsoft.Extensions.Hosting;

namespace IdkS.Cli.Serving;

/// <summary>Does in the background what timers do in the Function app.</summary>
internal sealed class Chores(
    LocalProgress progress,
    SilenceWatch silence,
    FleetWatch watch,
    FleetChores fleet,
    Dispatchers dispatchers,
    ChoreRunner runner,
    TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(30), LongestGathering = TimeSpan.FromSeconds(20);

    private readonly SemaphoreSlim _fleetTurn = new(1);

    /// <summary>
    /// Keeps the fleet waiting while a recording comes in, and then lets it take all of that, as <c>idks score</c> would.
    /// </summary>
    public async Task ReplayAsync(Func<Task> send, CancellationToken stop) => await InFleetTurnAsync(
        async () =>
        {
            await send();
            for (var isFinished = false; !isFinished;)
            {
                isFinished = await watch.RunAsync(_ => DateTime.MaxValue, stop);
            }
        },
        stop);

    public override void Dispose()
    {
        base.Dispose();
        _fleetTurn.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
    [
        RepeatAsync((3, 30), () => runner.RunAsync(Chore.SilenceCheck, CheckSilenceAsync, stoppingToken), stoppingToken),
        RepeatAsync((0.5, 5), () => InFleetTurnAsync(() => fleet.WatchAsync(ListenAsync, stoppingToken), stoppingToken), stoppingToken),
        .. dispatchers.All.Select(one => RepeatAsync((1, 5), () => fleet.PostAsync(one, LongestGathering, stoppingToken), stoppingToken)),
    ]);

    private Task<Fleet.Heard> ListenAsync(CancellationToken _) => Task.FromResult(progress.Listen());

    /// <summary>
    /// The emulator is slow, so a pass gets several allowances. A rest in its middle would tell a silent fleet in two parts.
    /// </summary>
    private async Task<string?> CheckSilenceAsync(string? cursor, CancellationToken stop)
    {
        for (var runs = 0; runs == 0 || (cursor is not null && runs < 5); runs++)
        {
            cursor = await progress.CheckAsync(silence, cursor, stop);
        }

        return cursor;
    }

    private async Task InFleetTurnAsync(Func<Task> work, CancellationToken stop)
    {
        await _fleetTurn.WaitAsync(stop);
        try
        {
            await work();
        }
        finally
        {
            _fleetTurn.Release();
        }
    }

    private async Task RepeatAsync((double Least, double Most) restSeconds, Func<Task> chore, CancellationToken stop)
    {
        for (var rest = TimeSpan.FromSeconds(restSeconds.Least); !stop.IsCancellationRequested;)
        {
            await Task.Delay(rest, clock, stop);
            var started = clock.GetTimestamp();
            try
            {
                await chore();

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
