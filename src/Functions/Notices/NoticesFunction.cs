using IdkS.Service.Ingestion;
using IdkS.Service.Notices;
using IdkS.Service.Watching;
using Microsoft.Azure.Functions.Worker;

namespace IdkS.Functions.Notices;

/// <summary>
/// Compares groups and gathers incidents, and then serves every receiver at once. One timer does both, since each is billed.
/// </summary>
internal sealed class NoticesFunction(FleetChores chores, HubProgress progress, Dispatchers dispatchers)
{
    private const string EveryHalfMinute = "15,45 * * * * *";

    [Function("Notices")]
    public async Task RunAsync([TimerTrigger(EveryHalfMinute, UseMonitor = false)] TimerInfo timer, CancellationToken cancellation)
    {
        try
        {
            await chores.WatchAsync(progress.ListenAsync, cancellation);
        }
        finally
        {
            await Task.WhenAll(
                dispatchers.All.Select(dispatcher => chores.PostAsync(dispatcher, longestGathering: TimeSpan.Zero, cancellation)));
        }
    }
}
