using Azure;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class RedeliveryTests : ServiceTest
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100)]
    [InlineData(500)]
    public async Task Results_do_not_depend_on_batch_size(int size)
    {
        DeliveredEvent[] events = [.. Hub.Quiet("a", 270), Hub.Spike("a"), Hub.Spike("a"), .. Hub.Mixed(260, "a", "a", "b")];

        foreach (var batch in events.Chunk(size))
        {
            await Instance.IngestAsync(batch);
        }

        Assert.Equal(await UndisturbedAsync(events), await Deployment.DumpAsync());
        Assert.NotEmpty(await Instance.ListAsync("anomalies"));
    }

    [Fact]
    public async Task An_event_with_readings_for_several_streams_counts_once_in_each()
    {
        await WarmUpAsync("a", "b");
        var shared = Hub.Event([Hub.Body("a", 500), Hub.Body("b", 500), Hub.Body("a", 900), Hub.Body("b")]);

        Assert.Equal(new BatchCounts(4, 4, 0, 3), await Instance.IngestAsync(shared, shared));
        Assert.Equal(new BatchCounts(0, 4, 0, 0), await Deployment.Start().IngestAsync(shared));

        var anomalies = await Instance.ListAsync("anomalies");
        Assert.Equal(["a", "b", "a"], anomalies.Field<string>("stream"));
        Assert.Equal([302, 301, 301], anomalies.Field<long>("reading"));
    }

    [Fact]
    public async Task A_recreated_hub_is_processed_and_the_old_one_is_not()
    {
        await WarmUpAsync("a");
        var old = Hub.Spike("a");
        await Instance.IngestAsync(old);
        var recreated = new HubPartition(start: HubPartition.Start.AddDays(1), seed: 2);
        DeliveredEvent[] early = recreated.Quiet("a", 10), late = [.. recreated.Quiet("a", 290), recreated.Spike("a")];

        Assert.Equal(10, (await Instance.IngestAsync(early)).Accepted);
        Assert.Equal(new BatchCounts { Duplicates = 1 }, await Deployment.Start().IngestAsync(old));
        Assert.Equal(291, (await Instance.IngestAsync(late)).Accepted);
        Assert.Equal(10, (await Instance.IngestAsync(early)).Duplicates);

        // Both spikes have the same hub, partition and sequence number.
        Assert.Equal(2, (await Instance.ListAsync("anomalies?stream=a")).Field<long>("sequence").Count(sequence => sequence == 300));
    }

    [Fact]
    public async Task Hubs_with_the_same_numbers_are_kept_apart()
    {
        var first = Hub.Event(Hub.Body("a"));
        DeliveredEvent From(string hub) => first with { Position = first.Position with { Hub = hub } };

        Assert.Equal(new BatchCounts(2, 1, 0, 0), await Instance.IngestAsync(From("one/hub"), From("two/hub"), From("ONE/Hub")));
    }

    [Fact]
    public async Task A_redelivery_of_duplicates_still_publishes_the_outbox()
    {
        await WarmUpAsync("a");
        var spike = Hub.Spike("a");
        await CommitAndCrashAsync(spike);
        Assert.Empty(await Instance.ListAsync("anomalies"));

        Assert.Equal(new BatchCounts { Duplicates = 1 }, await Deployment.Start().IngestAsync(spike));

        Assert.Single(await Instance.ListAsync("anomalies"));
    }

    [Fact]
    public async Task A_stale_cache_is_not_trusted_when_the_whole_batch_looks_like_duplicates()
    {
        var seen = await WarmUpAsync("a");
        await CommitAndCrashAsync(Hub.Spike("a"));

        Assert.Equal(seen.Length, (await Instance.IngestAsync(seen)).Duplicates);

        Assert.Single(await Instance.ListAsync("anomalies"));
    }

    [Fact]
    public async Task History_can_be_replayed_into_a_warm_instance_once_its_state_is_deleted()
    {
        var seen = await WarmUpAsync("a");
        await Deployment.StateOf("a").DeleteAsync();
        await Deployment.Heads.DeleteEntityAsync("a", "a");

        Assert.Equal(seen.Length, (await Instance.IngestAsync(seen)).Accepted);

        await Deployment.Blobs.DeleteAsync();
        await Deployment.Heads.DeleteAsync();
        await Instance.IngestAsync(Hub.Quiet("a", 5));
        Assert.Equal(5, await Instance.ReadingsAsync("a"));
    }

    [Fact]
    public async Task A_lasting_storage_failure_always_throws()
    {
        foreach (var fault in new[] { Fault.FailBefore, Fault.Throttle, Fault.ApplyThen412 })
        {
            Instance.Network.Faults = _ => fault;

            await Assert.ThrowsAsync<RequestFailedException>(() => Instance.IngestAsync(Hub.Event(Hub.Body("a"))));
            await Assert.ThrowsAsync<RequestFailedException>(() => Instance.IngestAsync(Hub.Event("not JSON")));
        }
    }
}
