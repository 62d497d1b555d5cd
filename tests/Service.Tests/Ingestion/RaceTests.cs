using System.Net;
using Azure;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class RaceTests : ServiceTest
{
    [Theory]
    [InlineData(100, 150, false)]
    [InlineData(150, 100, false)]
    [InlineData(100, 150, true)]
    [InlineData(150, 100, true)]
    public async Task Two_owners_of_a_partition_give_the_result_of_one(int winnerHolds, int loserHolds, bool together)
    {
        var history = Hub.Event(Enumerable.Range(0, 200).Select(_ => Hub.Body("a")));
        DeliveredEvent[] events =
            [history, .. Hub.Quiet("a", 150), Hub.Spike("a"), .. Hub.Quiet("a", 70), Hub.Spike("a", 1e5), .. Hub.Quiet("a", 27)];
        await Instance.IngestAsync(events[..100]);
        Task WinAsync() => Deployment.Start().IngestAsync(events.Skip(100).Take(winnerHolds));
        if (together)
        {
            Instance.Network.BeforeNext(call => call.IsStateWrite, WinAsync);
        }
        else
        {
            await WinAsync();
        }

        var counts = await Instance.IngestAsync(events.Skip(100).Take(loserHolds));

        Assert.Equal((Math.Max(0, loserHolds - winnerHolds), 100), (counts.Accepted, counts.Duplicates));
        Assert.Equal(await UndisturbedAsync(events), await Deployment.DumpAsync());
        Assert.Equal([222, 151], (await Instance.ListAsync("anomalies")).Field<long>("sequence"));
    }

    [Fact]
    public async Task A_loser_leaves_no_row_for_what_the_winner_made_normal()
    {
        var before = await WarmUpAsync("a");
        var other = new HubPartition("1", seed: 2);
        var newLevel = Enumerable.Range(0, 900).Select(_ => other.Spike("a")).ToArray();
        var spike = Hub.Spike("a");
        Instance.Network.BeforeNext(call => call.IsStateWrite, () => Deployment.Start().IngestAsync(newLevel));

        Assert.Equal(new BatchCounts { Accepted = 1 }, await Instance.IngestAsync(spike));

        Assert.Equal(await UndisturbedAsync(before, newLevel, [spike]), await Deployment.DumpAsync());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task One_stream_on_four_partitions_at_once_loses_nothing(int instanceCount)
    {
        var instances = Enumerable.Range(0, instanceCount).Select(_ => Deployment.Start()).ToArray();

        var counts = await Task.WhenAll(Enumerable.Range(0, 4).Select(partition => Task.Run(async () =>
        {
            var total = default(BatchCounts);
            foreach (var batch in new HubPartition($"{partition}", seed: partition).Mixed(400, "a").Chunk(50))
            {
                total += await instances[partition % instanceCount].IngestAsync(batch);
            }

            return total;
        })));

        var sum = counts.Aggregate((a, b) => a + b);
        var anomalies = await Instance.ListAsync("anomalies");
        Assert.Equal(1600 - sum.Rejected, await Instance.ReadingsAsync("a"));
        Assert.NotEmpty(anomalies);
        Assert.Equal(sum.Anomalies, anomalies.Count);
        Assert.Distinct(anomalies.Field<long>("reading"));
        Assert.True(instanceCount > 1 || instances[0].Recorder.Total("idks.conflicts") == 0, "One instance raced with itself.");
    }

    [Fact]
    public async Task Another_partition_publishes_a_pending_outbox_before_replacing_it()
    {
        await WarmUpAsync("a");
        await CommitAndCrashAsync(Hub.Spike("a"), Hub.Event(HubPartition.WidestBody("a")));

        await Instance.IngestAsync(new HubPartition("1").Quiet("a", 1));

        Assert.Single(await Instance.ListAsync("anomalies"));
        Assert.Single(await Instance.ListAsync("rejects"));
        Assert.Single(Instance.Recorder.Named("EpisodeStarted"));
    }

    [Fact]
    public async Task Two_instances_can_create_one_stream_at_once()
    {
        await WarmUpAsync("other");
        Instance.Network.BeforeNext(call => call.IsStateWrite, () => Deployment.Start().IngestAsync(new HubPartition("1").Quiet("a", 3)));

        await Instance.IngestAsync(Hub.Quiet("a", 4));

        Assert.Equal(7, await Instance.ReadingsAsync("a"));
    }

    [Fact]
    public async Task A_blob_that_refuses_every_write_fails_the_batch()
    {
        Instance.Network.Intercept = call =>
            Task.FromResult(call.IsStateWrite ? new HttpResponseMessage(HttpStatusCode.PreconditionFailed) : null);

        var error = await Assert.ThrowsAsync<RequestFailedException>(() => Instance.IngestAsync(Hub.Quiet("a", 1)));

        Assert.Contains("streams/a", error.Message);
    }
}
