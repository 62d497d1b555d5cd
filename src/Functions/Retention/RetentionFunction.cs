using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Legacy;
using IdkS.Service.Timers;
using Microsoft.Azure.Functions.Worker;

namespace IdkS.Functions.Retention;

internal sealed class RetentionFunction(RetentionSweep sweep, EpisodeBackfill backfill, ChoreRunner runner)
{
    private const string Hourly = "0 17 * * * *";

    [Function("Retention")]
    public Task RunAsync([TimerTrigger(Hourly)] TimerInfo timer, CancellationToken cancellation) =>
        runner.RunAsync(Chore.Retention, TidyAsync, cancellation);

    private async Task<string?> TidyAsync(string? cursor, CancellationToken cancellation)
    {
        var isSwept = await sweep.RunAsync(cancellation);
        var isFilled = await backfill.RunAsync(allowance: TimeSpan.FromMinutes(3), cancellation);
        return isSwept && isFilled ? null : ChoreRunner.Unfinished;
    }
}
