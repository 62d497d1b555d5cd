using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Monitoring;

public sealed class SignalsTests : ServiceTest
{
    [Fact]
    public async Task Metrics_count_what_happened_and_have_no_dimensions()
    {
        var seen = await WarmUpAsync("a");
        var instance = StartAt(HubPartition.Start.AddSeconds(42));
        instance.Network.BeforeNext(
            call => call.IsStateWrite && (call.Target.EndsWith("/a", StringComparison.Ordinal) || call.Target.Contains("'a'")),
            () => Instance.IngestAsync(new HubPartition("1").Quiet("a", 1)));

        await instance.IngestAsync([.. seen[..7], Hub.Spike("a"), Hub.Spike("a", 900), Hub.Event("bad"), .. Hub.Quiet("b", 3)]);

        string[] names = ["readings", "duplicates", "rejects", "anomalies", "episodes", "conflicts", "lag", "failed_batches"];
        Assert.Equal([5, 7, 1, 2, 1, 1, 42, 0], names.Select(name => instance.Recorder.Total($"idks.{name}")));
        Assert.Equal(2, instance.Recorder.Measurements.Count(measurement => measurement.Name == "idks.commit.duration"));
        Assert.All(instance.Recorder.Measurements, measurement => Assert.Equal(0, measurement.Dimensions));
        Assert.Equal(302L, Assert.Single(instance.Recorder.Named("EventsRejected")).Properties["Sequence"]);
    }

    [Fact]
    public async Task A_failed_batch_is_reported_with_its_lag()
    {
        var instance = StartAt(HubPartition.Start.AddMinutes(10));
        instance.Network.Faults = _ => Fault.Throttle;

        await Assert.ThrowsAnyAsync<Exception>(() => instance.IngestAsync(Hub.Quiet("a", 1)));

        Assert.Equal((1, 600), (instance.Recorder.Total("idks.failed_batches"), instance.Recorder.Total("idks.lag")));
        Assert.Equal("0", Assert.Single(instance.Recorder.Named("BatchFailed")).Properties["Partition"]);
    }

    [Fact]
    public async Task An_episode_that_starts_mild_passes_each_threshold_once_across_cold_starts()
    {
        await WarmUpAsync("a");
        foreach (var deviations in new double[] { 40, 10, 4000, 1e8 })
        {
            await Deployment.Start().IngestAsync(Hub.Spike("a", deviations));
        }

        await Deployment.Start().IngestAsync(Hub.Quiet("a", 1));

        var anomalies = await Instance.ListAsync("anomalies");
        var logs = Deployment.Instances.SelectMany(instance => instance.Recorder.Logs).ToList();
        Assert.Equal(["EpisodeStarted", "EpisodeEscalated", "EpisodeEscalated"], logs.Select(log => log.Name));
        Assert.All(anomalies.Field<string>("episode"), episode => Assert.Equal((string)anomalies[^1]["id"], episode));
        Assert.All(logs, log => Assert.Equal((string)anomalies[^1]["id"], log.Properties["Episode"]));
        Assert.All(logs, log => Assert.Equal("temperature", log.Properties["Feature"]));
        Assert.All(logs, log => Assert.StartsWith("temperature read ", (string)log.Properties["Sentence"]));
        Assert.Equal((double)anomalies[^1]["severity"], logs[0].Properties["Severity"]);
        foreach (var threshold in anomalies.Field<double>("severity").Select(Math.BitDecrement).Append(0))
        {
            Assert.Single(
                logs, log => (double)log.Properties["PreviousSeverity"] <= threshold && threshold < (double)log.Properties["Severity"]);
        }
    }

    [Fact]
    public async Task A_stream_id_cannot_forge_a_log_line()
    {
        const string Stream = "a\nwarn: \e[2J";
        await WarmUpAsync(Stream);

        await Instance.IngestAsync(Hub.Spike(Stream));

        Assert.Contains(@"a\u000awarn: \u001b[2J", Assert.Single(Instance.Recorder.Logs).Message);
    }
}
