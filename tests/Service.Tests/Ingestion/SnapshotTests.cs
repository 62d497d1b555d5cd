using IdkS.Service.Ingestion;
using IdkS.Service.Storage.States;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

/// <summary>What lies between a stream's head and its snapshot.</summary>
public sealed class SnapshotTests : ServiceTest
{
    private const int Full = StreamCommitter.ReadingsPerSnapshot;

    [Fact]
    public async Task Every_view_shows_the_readings_since_the_snapshot()
    {
        await WarmUpAsync("a");
        Instance.Network.Calls.Clear();
        await Instance.IngestAsync(Hub.Spike("a"), Hub.Event("""{"deviceId":"a","temperature":71.5}"""));
        Assert.DoesNotContain(Instance.Network.Calls, call => call.IsSnapshotWrite);
        var other = Deployment.Start();

        var (listed, stream) = (Assert.Single(await other.ListAsync("streams")), await other.StreamAsync("a"));
        var window = await other.GetAsync("stream/window?id=a");

        Assert.Equal(302, (int)listed["readings"]);
        Assert.All(listed.AsObject(), field => Assert.Equal($"{stream[field.Key]}", $"{field.Value}"));
        Assert.Contains(71.5, stream["features"].AsArray().Field<double>("last"));
        Assert.Contains(301, window["anomalies"].AsArray().GetValues<int>());
        Assert.Equal(303, (int)window["firstReading"] + window["scores"].AsArray().Count);
        Assert.Empty(other.Recorder.Logs);
    }

    [Fact]
    public async Task A_replayed_tail_gives_the_bits_of_the_live_detector()
    {
        var random = new Random(1);
        string[] fields = ["\"v\":{0}", "\"温度\":{0}e-300", "\"w\":-{0}", "\"time\":\"2026-01-05T15:30:{0:00}.1234567+05:30\""];
        string Body() => $$"""{"deviceId":"a","n":{{random.Next(9)}}{{string.Concat(
            fields.Where(_ => random.Next(3) > 0).Select(field => "," + string.Format(null, field, random.Next(60))))}}}""";

        for (var batch = 0; batch < 14; batch++)
        {
            await Instance.IngestAsync(Enumerable.Range(0, random.Next(1, 60)).Select(_ => Hub.Event(Body())));

            var (live, loaded) = (Instance.Get<WarmCache>().Take("a"), await Instance.Get<StateStore>().FindAsync("a", default));
            Assert.Equal(live.Detector.Save(), loaded.Detector.Save());
            Assert.Equal(live.Tail.Bytes, loaded.Tail.Bytes);
            Instance.Get<WarmCache>().Put(live);
        }
    }

    [Fact]
    public async Task After_a_crash_between_snapshot_and_head_the_commit_is_seen_and_is_not_made_again()
    {
        DeliveredEvent[] early = await WarmUpAsync("a"), filling = Hub.Quiet("a", Full), last = [Hub.Spike("a")];
        await Instance.IngestAsync(filling);

        await CommitAndCrashAsync(last);

        Assert.Equal([401], (await Instance.ListAsync("streams")).Field<long>("readings"));
        Assert.Equal(401, await Instance.ReadingsAsync("a"));
        Assert.Equal(new BatchCounts { Duplicates = 1 }, await Instance.IngestAsync(last));
        Assert.Equal(await UndisturbedAsync(early, filling, last), await Deployment.DumpAsync());
    }

    /// <summary>The other owner comes between each two calls of a commit that seals the head, and of one that finds it sealed.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task Two_owners_across_a_snapshot_learn_each_reading_once(bool isSealed, bool isRivalWarm)
    {
        for (var (step, met) = (1, true); met; step++)
        {
            await using var deployment = await Deployment.CreateSmallAsync();
            var (hub, rival, calls) = (new HubPartition(), deployment.Start(), 0);
            await rival.IngestAsync(hub.Quiet("a", 1));
            await rival.IngestAsync(hub.Quiet("a", isSealed ? Full : 1));
            rival = isRivalWarm ? rival : deployment.Start();

            // Changed settings call for a snapshot, whether or not the head is full.
            deployment.Settings["IdkS:Detector:Sensitivity"] = "low";
            var (owner, own, others) = (deployment.Start(), hub.Quiet("a", 3), new HubPartition("1").Quiet("a", 5));
            owner.Network.BeforeNext(_ => ++calls == step, () => rival.IngestAsync([.. own[..2], .. others]));

            await owner.IngestAsync(own);
            met = calls >= step;
            await rival.IngestAsync(others);
            await owner.IngestAsync(hub.Quiet("a", 1));

            Assert.Equal((isSealed ? Full : 1) + 10, await owner.ReadingsAsync("a"));
            Assert.Empty(deployment.Instances.SelectMany(instance => instance.Recorder.Named("StateDamaged")));
        }
    }

    [Fact]
    public async Task Readings_in_the_tail_are_replayed_under_the_settings_that_scored_them()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Quiet("a", 20));
        Deployment.Settings["IdkS:Detector:Shingle"] = "4";
        var changed = Deployment.Start();

        await changed.IngestAsync(Hub.Quiet("a", 1));
        await changed.IngestAsync(Hub.Quiet("a", 1));

        var loaded = await changed.Get<StateStore>().FindAsync("a", default);
        Assert.Equal(changed.Get<WarmCache>().Take("a").Detector.Save(), loaded.Detector.Save());
        Assert.Equal((322, 22), (loaded.Detector.Readings, loaded.Tail.Count));
    }
}
