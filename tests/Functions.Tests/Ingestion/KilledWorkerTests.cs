using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Functions.Tests.Ingestion;

public sealed class KilledWorkerTests
{
    [Fact]
    public async Task A_worker_killed_again_and_again_in_one_batch_loses_nothing_and_counts_nothing_twice()
    {
        var batches = PumpEvents.Generate(pumps: 3, readings: 600, spikes: [290, 450, 451]).Chunk(900).ToArray();
        var storage = await TestStorage.NewAccountAsync();
        string[] expected;
        await using (var unharmed = await FunctionsHost.StartAsync(await TestStorage.NewAccountAsync()))
        {
            await unharmed.DeliverAsync(batches[0]);
            await unharmed.DeliverAsync(batches[1]);
            expected = await EverythingAsync(unharmed);
        }

        await using (var before = await FunctionsHost.StartAsync(storage))
        {
            await before.DeliverAsync(batches[0]);
        }

        // The first kill leaves one stream committed with its anomalies unpublished. The second comes while others recover and commit.
        await KillAtWriteAsync(1, storage, batches[1]);
        await KillAtWriteAsync(3, storage, batches[1]);
        await using var after = await FunctionsHost.StartAsync(storage);
        var halfDone = await EverythingAsync(after);
        await after.DeliverAsync(batches[1]);

        Assert.NotEqual(expected, halfDone);
        Assert.Equal(expected, await EverythingAsync(after));
        Assert.Equal(9, (await after.GetAsync("anomalies"))["items"]!.AsArray().Count);
    }

    private static async Task KillAtWriteAsync(int write, string account, HubEvent[] batch)
    {
        await using var storage = await StallingStorage.StartAsync(account, write);
        Task delivery;
        await using (var doomed = await FunctionsHost.StartAsync(storage.ConnectionString))
        {
            delivery = doomed.DeliverAsync(batch);
            await await Task.WhenAny(storage.Stalled, delivery);
        }

        Assert.StartsWith("The worker ended.", (await Assert.ThrowsAsync<WorkerException>(() => delivery)).Message);
    }

    private static async Task<string[]> EverythingAsync(FunctionsHost host)
    {
        string[] perStream = ["anomalies?stream=", "stream?id=", "stream/window?id="];
        var answers = new List<string>();
        var targets = from route in perStream from pump in Enumerable.Range(1, 3) select $"{route}pump-{pump}";
        foreach (var target in targets.Append("anomalies"))
        {
            answers.Add((await host.GetAsync(target)).ToJsonString());
        }

        return [.. answers];
    }
}
