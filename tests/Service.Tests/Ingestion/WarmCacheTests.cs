using IdkS.Service.Ingestion;
using IdkS.Service.Streams.State;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class WarmCacheTests : ServiceTest
{
    [Fact]
    public void It_stays_within_its_bytes_and_evicts_the_least_recent()
    {
        const int Capacity = 200_000;
        var cache = new WarmCache(Capacity);
        cache.Put(Ready("busy"));

        for (var i = 0; i < 30; i++)
        {
            cache.Put(Ready($"s{i}"));
            cache.Put(cache.Take("busy"));
            Assert.InRange(cache.Bytes, 1, Capacity);
        }

        Assert.Null(cache.Take("s0"));
        Assert.NotNull(cache.Take("s29"));
        Assert.Null(cache.Take("s29"));
    }

    [Fact]
    public void It_packs_older_streams_and_so_holds_more_than_would_fit_live()
    {
        var states = Enumerable.Range(10, 20).Select(i => Ready($"s{i}")).ToList();
        var cache = new WarmCache(15 * states[0].ApproximateBytes);
        var detectors = states.ConvertAll(state => state.Detector);

        states.ForEach(cache.Put);

        var taken = states.ConvertAll(state => cache.Take(state.Stream));
        Assert.Equal(detectors.Select(detector => detector.Save()), taken.Select(state => state.Detector.Save()));
        Assert.NotSame(detectors[0], taken[0].Detector);
        Assert.Same(detectors[^1], taken[^1].Detector);
        Assert.Equal(0, cache.Bytes);
    }

    [Fact]
    public void A_sparse_fleet_that_fits_only_when_packed_stays_warm()
    {
        var sample = Ready("s99");
        sample.Pack();
        var cache = new WarmCache(100 * sample.ApproximateBytes);
        var states = Enumerable.Range(0, 96).Select(i => Ready($"s{i}")).ToList();
        states.ForEach(state => state.Detector.Frugal = true);

        states.ForEach(cache.Put);

        Assert.All(states, state => Assert.NotNull(cache.Take(state.Stream)));
    }

    [Fact]
    public async Task Of_more_devices_than_fit_some_stay_warm_and_one_that_reports_more_often_joins_them()
    {
        Deployment.Settings["IdkS:CacheMegabytes"] = "8";
        var instance = Deployment.Start();
        async Task<int> ReadsAsync(IEnumerable<int> devices)
        {
            instance.Network.Calls.Clear();
            foreach (var device in devices)
            {
                await instance.IngestAsync(Hub.Event(HubPartition.WidestBody($"d{device}")));
            }

            return instance.Network.Calls.Count(call => $"{call}".StartsWith("GET idksheads", StringComparison.Ordinal));
        }

        await ReadsAsync(Enumerable.Range(0, 30));

        Assert.InRange(await ReadsAsync(Enumerable.Range(0, 30)), 1, 27);
        Assert.Equal(1, await ReadsAsync([29, 29, 29]));
    }

    [Fact]
    public async Task A_packed_stream_still_needs_no_read()
    {
        Deployment.Settings["IdkS:CacheMegabytes"] = "1";
        var instance = Deployment.Start();
        await instance.IngestAsync(Hub.Mixed(3000, "a", "b", "c", "d", "e"));
        instance.Network.Calls.Clear();

        await instance.IngestAsync("abcde".SelectMany(stream => Hub.Quiet($"{stream}", 1)));

        Assert.Equal(5, instance.Network.Calls.Count(call => call.IsStateWrite));
        Assert.DoesNotContain(instance.Network.Calls, call => $"{call}".StartsWith('G'));
    }

    [Fact]
    public async Task Sparse_streams_that_are_packed_at_every_commit_end_as_if_they_had_stayed_live()
    {
        Deployment.Settings["IdkS:CacheMegabytes"] = "1";
        var instance = Deployment.Start();
        var events = Hub.Mixed(1800, "a", "b", "c", "d", "e");

        foreach (var batch in events.Chunk(150))
        {
            await instance.IngestAsync(batch);
        }

        Assert.InRange(instance.Get<WarmCache>().Bytes, 1, 400_000);
        Assert.Equal(await UndisturbedAsync(events), await Deployment.DumpAsync());
    }

    [Theory]
    [InlineData("0")]
    [InlineData("1")]
    public async Task Its_size_changes_no_result(string megabytes)
    {
        Deployment.Settings["IdkS:CacheMegabytes"] = megabytes;
        var instance = Deployment.Start();
        var events = Hub.Mixed(3000, "a", "b", "c", "d", "e");

        foreach (var batch in events.Chunk(370))
        {
            await instance.IngestAsync(batch);
        }

        Assert.Equal(await UndisturbedAsync(events), await Deployment.DumpAsync());
    }

    private static StreamState Ready(string stream)
    {
        var state = new StreamState(stream, Ledger.Empty(), new Detector(), new());
        state.Learn(new HubPartition().Quiet(stream, 600));
        state.StartGeneration();
        return state;
    }
}
