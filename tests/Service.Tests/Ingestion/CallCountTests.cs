using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>Storage calls are the bill.</summary>
public sealed class CallCountTests : ServiceTest
{
    private const string Write = "PUT idksheads";
    private const string TellFleet = "PUT idksinbox";
    private const string ReadRules = "GET idks/rules.json";
    private const double BlobWrite = 5.40e-6;
    private static readonly string[] Read = ["GET idksheads", "GET idks/streams/a"];

    [Fact]
    public async Task A_stream_makes_one_call_when_warm_and_three_when_cold_and_its_batch_one_more()
    {
        await WarmUpAsync("a");

        Assert.Equal([Write, TellFleet], await CallsAsync(Instance, Hub.Quiet("a", 10)));
        Assert.Equal([.. Read, Write, TellFleet], await CallsAsync(Deployment.Start(), Hub.Quiet("a", 10)));
    }

    [Fact]
    public async Task A_full_head_is_followed_by_a_snapshot_and_an_empty_head()
    {
        await WarmUpAsync("a");

        Assert.Equal([Write, TellFleet], await CallsAsync(Instance, Hub.Quiet("a", 100)));
        Assert.Equal(["PUT idks/streams/a", Write, TellFleet], await CallsAsync(Instance, Hub.Quiet("a", 1)));
        Assert.Equal([Write, TellFleet], await CallsAsync(Instance, Hub.Quiet("a", 1)));
    }

    [Theory]
    [InlineData(4, 1, 101, 0.11e-6)]
    [InlineData(1, 100, 4, BlobWrite / 100)]
    [InlineData(1, 2000, 2, BlobWrite / 2000)]
    public async Task A_sparse_fleet_costs_cents_and_a_dense_stream_less_than_a_blob_a_batch(
        int devices, int readings, int batches, double dollarsAnEvent)
    {
        DeliveredEvent[] Batch() => [.. Enumerable.Range(0, devices).SelectMany(device => Hub.Quiet($"d{device}", readings))];
        await Instance.DeliverAsync(Batch());
        Instance.Network.Calls.Clear();

        for (var batch = 0; batch < batches; batch++)
        {
            await Instance.DeliverAsync(Batch());
        }

        Assert.Contains(Instance.Network.Calls, call => call.IsSnapshotWrite);
        Assert.Equal(batches, Instance.Network.Calls.Count(call => call.Target.StartsWith("idksprogress", StringComparison.Ordinal)));
        Assert.InRange(Instance.Network.Calls.Sum(call => call.Dollars) / (devices * readings * batches), 0, dollarsAnEvent);
    }

    [Fact]
    public async Task Anomalies_add_their_episode_and_two_writes_and_then_one_read_to_a_cold_start()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync([Hub.Spike("a"), .. Hub.Quiet("a", 60)]);

        Assert.Equal(
            [Write, "POST idksepisodes", "POST idksepisodes", TellFleet, "PUT idksrecent", "PUT idksanomalies", TellFleet],
            await CallsAsync(Instance, Hub.Spike("a", 1e5)));
        Assert.Equal([.. Read, "GET idksanomalies", Write, TellFleet], await CallsAsync(Deployment.Start(), Hub.Quiet("a", 1)));
        Assert.Equal([.. Read, Write, TellFleet], await CallsAsync(Deployment.Start(), Hub.Quiet("a", 1)));
    }

    [Fact]
    public async Task Rules_add_no_call_to_a_warm_commit_and_one_read_to_each_half_minute()
    {
        var clock = new FakeTimeProvider();
        Deployment.Clock = clock;
        var instance = Deployment.Start();
        await instance.IngestAsync(Hub.Quiet("a", HubPartition.WarmUp));
        await instance.PutAsync("rule?name=all", """{"mute":true,"learn":false,"sensitivity":"low","ignore":["pressure"]}""");
        instance.Network.Calls.Clear();

        for (var second = 0; second < 60; second += 10, clock.Advance(TimeSpan.FromSeconds(10)))
        {
            await instance.IngestAsync(Hub.Quiet("a", 1));
        }

        Assert.Equal(
            [Write, Write, Write, ReadRules, Write, Write, Write], instance.Network.Calls.Select(Name).Where(call => call != TellFleet));
    }

    [Fact]
    public async Task A_warm_stream_does_not_publish_its_outbox_twice()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));

        Assert.Equal([Write, TellFleet], await CallsAsync(Instance, Hub.Quiet("a", 1)));
    }

    [Fact]
    public async Task Duplicates_cost_two_reads_and_a_letter_and_an_empty_batch_nothing()
    {
        var seen = await WarmUpAsync("a");

        Assert.Equal([.. Read, TellFleet], await CallsAsync(Instance, seen));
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
    public async Task A_blob_at_the_defaults_is_its_window_and_at_most_56_KB_more()
    {
        await using var deployment = await Deployment.CreateAsync();
        var instance = deployment.Start();

        await instance.IngestAsync(Enumerable.Range(0, 32).SelectMany(i => new HubPartition($"{i}", seed: i).Quiet("a", 131)));

        var size = (await deployment.StateOf("a").GetPropertiesAsync()).Value.ContentLength;
        Assert.InRange(size, 1, (4 * 3 * (2048 + 100)) + (56 * 1024));
    }

    private static string Name(StorageCall call) => $"{call}".Split('(')[0];

    /// <summary>Without the rules, which an instance reads by the clock and not by the stream.</summary>
    private static async Task<IEnumerable<string>> CallsAsync(ServiceInstance instance, params DeliveredEvent[] batch)
    {
        instance.Network.Calls.Clear();
        await instance.IngestAsync(batch);
        return [.. instance.Network.Calls.Select(Name).Where(call => call != ReadRules)];
    }
}
