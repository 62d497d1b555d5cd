using IdkS.Service.Streams;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>Storage calls are the bill.</summary>
public sealed class CallCountTests : ServiceTest
{
    private const string Read = "GET idks/streams/a";
    private const string Write = "PUT idks/streams/a";

    [Fact]
    public async Task A_quiet_batch_makes_one_call_when_warm_and_two_when_cold()
    {
        await WarmUpAsync("a");

        Assert.Equal([Write], await CallsAsync(Instance, Hub.Quiet("a", 100)));
        Assert.Equal([Read, Write], await CallsAsync(Deployment.Start(), Hub.Quiet("a", 100)));
    }

    [Fact]
    public async Task Anomalies_add_two_transactions_and_then_one_read_to_a_cold_start()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));

        Assert.Equal(
            [Write, "POST idksrecent", "POST idksanomalies"],
            await CallsAsync(Instance, Hub.Spike("a", 1e4), Hub.Spike("a", 1e5)));
        Assert.Equal([Read, "GET idksanomalies", Write], await CallsAsync(Deployment.Start(), Hub.Quiet("a", 1)));
        Assert.Equal([Read, Write], await CallsAsync(Deployment.Start(), Hub.Quiet("a", 1)));
    }

    [Fact]
    public async Task A_warm_stream_does_not_publish_its_outbox_twice()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));

        Assert.Equal([Write], await CallsAsync(Instance, Hub.Quiet("a", 1)));
    }

    [Fact]
    public async Task Duplicates_cost_one_read_and_an_empty_batch_nothing()
    {
        var seen = await WarmUpAsync("a");

        Assert.Equal([Read], await CallsAsync(Instance, seen));
        Assert.Empty(await CallsAsync(Instance));
    }

    [Fact]
    public async Task The_streams_of_a_batch_commit_concurrently()
    {
        var together = new TaskCompletionSource();
        var writes = 0;
        Instance.Network.Intercept = async call =>
        {
            if (call.IsStateWrite)
            {
                _ = Interlocked.Increment(ref writes) == 8 && together.TrySetResult();
                await together.Task.WaitAsync(TimeSpan.FromMinutes(1));
            }

            return null;
        };

        var counts = await Instance.IngestAsync(Enumerable.Range(0, 16).Select(stream => Hub.Event(Hub.Body($"s{stream}"))));

        Assert.Equal(16, counts.Accepted);
    }

    [Fact]
    public async Task A_blob_at_the_defaults_is_its_window_and_at_most_32_KB_more()
    {
        await using var deployment = await Deployment.CreateAsync();
        var instance = deployment.Start();

        await instance.IngestAsync(Enumerable.Range(0, 32).SelectMany(i => new HubPartition($"{i}", seed: i).Quiet("a", 131)));

        var size = (await deployment.StateOf("a").GetPropertiesAsync()).Value.ContentLength;
        Assert.InRange(size, 1, (4 * 3 * (2048 + 100)) + (32 * 1024));
    }

    private static async Task<IEnumerable<string>> CallsAsync(ServiceInstance instance, params DeliveredEvent[] batch)
    {
        instance.Network.Calls.Clear();
        await instance.IngestAsync(batch);
        return [.. instance.Network.Calls.Select(call => $"{call}".Split('(')[0])];
    }
}
