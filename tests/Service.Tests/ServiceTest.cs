using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests;

/// <summary>Gives each test an empty storage account, an instance of the service on it, and a partition to feed it from.</summary>
public abstract class ServiceTest : IAsyncLifetime
{
    private protected Deployment Deployment { get; private set; }

    private protected ServiceInstance Instance { get; private set; }

    private protected HubPartition Hub { get; } = new();

    public async ValueTask InitializeAsync()
    {
        Deployment = await Deployment.CreateSmallAsync();
        Instance = Deployment.Start();
    }

    public async ValueTask DisposeAsync()
    {
        await Deployment.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    /// <summary>What storage holds after one instance has taken these batches with nothing in its way.</summary>
    private protected static async Task<List<string>> UndisturbedAsync(params IEnumerable<DeliveredEvent>[] batches)
    {
        await using var deployment = await Deployment.CreateSmallAsync();
        var instance = deployment.Start();
        foreach (var batch in batches)
        {
            await instance.IngestAsync(batch);
        }

        return await deployment.DumpAsync();
    }

    private protected async Task<DeliveredEvent[]> WarmUpAsync(params string[] streams)
    {
        // In turn, so that no stream falls silent.
        var events = Enumerable.Repeat(streams, HubPartition.WarmUp).SelectMany(all => all.SelectMany(id => Hub.Quiet(id, 1))).ToArray();
        Assert.Equal(new BatchCounts { Accepted = events.Length }, await Instance.IngestAsync(events));
        return events;
    }

    /// <summary>Has another instance commit a batch, and die before it has published any of it.</summary>
    private protected async Task CommitAndCrashAsync(params DeliveredEvent[] batch)
    {
        var doomed = Deployment.Start();
        doomed.Network.Faults = call => call.IsStateWrite ? Fault.CrashAfter : null;
        await Assert.ThrowsAnyAsync<Exception>(() => doomed.IngestAsync(batch));
        Assert.True(doomed.Network.Crashed);
    }

    private protected ServiceInstance StartAt(DateTime time)
    {
        Deployment.Clock = new StoppedClock(time);
        return Deployment.Start();
    }

    private sealed class StoppedClock(DateTime time) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => time;
    }
}
