using System.Net;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class RelearnTests : ServiceTest
{
    [Fact]
    public async Task The_model_goes_while_positions_and_anomalies_stay()
    {
        var seen = await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));

        await RelearnAsync(Instance);

        var stream = await Instance.StreamAsync("a");
        Assert.Equal(("warming", 0, null), ((string)stream["status"], (int)stream["readings"], stream["learningSince"]));
        Assert.Empty(stream["features"].AsArray());
        Assert.Empty((await Instance.GetAsync("stream/window?id=a"))["scores"].AsArray());
        Assert.Equal(new BatchCounts { Duplicates = seen.Length }, await Instance.IngestAsync(seen));

        // The second spike has the reading number of the first, and must not join its episode.
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));
        var anomalies = await Instance.ListAsync("anomalies");
        Assert.Equal([301, 301], anomalies.Field<long>("reading"));
        Assert.Equal(anomalies.Field<string>("id"), anomalies.Field<string>("episode"));
    }

    [Fact]
    public async Task A_batch_in_flight_on_another_instance_does_not_bring_the_model_back()
    {
        await WarmUpAsync("a");
        Instance.Network.BeforeNext(call => call.IsStateWrite, () => RelearnAsync(Deployment.Start()));

        await Instance.IngestAsync(Hub.Spike("a"));

        Assert.Equal(1, await Instance.ReadingsAsync("a"));
        Assert.Empty(await Instance.ListAsync("anomalies"));
    }

    [Fact]
    public async Task Losing_to_a_batch_keeps_that_batchs_position_and_outbox()
    {
        await WarmUpAsync("a");
        var spike = Hub.Spike("a");
        Instance.Network.BeforeNext(call => call.IsStateWrite, () => CommitAndCrashAsync(spike));

        await RelearnAsync(Instance);

        Assert.Single(await Instance.ListAsync("anomalies"));
        Assert.Equal(new BatchCounts { Duplicates = 1 }, await Instance.IngestAsync(spike));
        Assert.Equal(0, await Instance.ReadingsAsync("a"));
    }

    [Fact]
    public async Task It_fails_and_forgets_nothing_while_a_pending_outbox_cannot_be_published()
    {
        await WarmUpAsync("a");
        await CommitAndCrashAsync(Hub.Spike("a"));
        Instance.Network.Faults = call => $"{call}".StartsWith("PUT idksrecent", StringComparison.Ordinal) ? Fault.Throttle : null;

        await Instance.SendAsync("DELETE", "stream?id=a").ProblemAsync(HttpStatusCode.ServiceUnavailable);

        Assert.Equal(301, await Instance.ReadingsAsync("a"));
    }

    [Fact]
    public async Task An_unknown_stream_is_not_created()
    {
        await Instance.SendAsync("DELETE", "stream?id=a").ProblemAsync(HttpStatusCode.NotFound);
        Assert.Empty(await Instance.ListAsync("streams"));

        await Deployment.Start().IngestAsync(Hub.Quiet("a", 1));
        await RelearnAsync(Instance);
    }

    private static async Task RelearnAsync(ServiceInstance instance)
    {
        using var response = await instance.SendAsync("DELETE", "stream?id=a");
        Assert.Equal(HttpStatusCode.NoContent, response.StatusCode);
    }
}
