using IdkS.Service.Ingestion;
using IdkS.Service.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class WarmCacheTests : ServiceTest
{
    [Fact]
    public void It_stays_within_its_bytes_and_evicts_the_least_recent()
    {
        var capacity = 5 * Ready("s0").ApproximateBytes;
        var cache = new WarmCache(capacity);
        cache.Put(Ready("busy"));

        for (var i = 0; i < 60; i++)
        {
            cache.Put(Ready($"s{i}"));
            cache.Put(cache.Take("busy"));
            Assert.InRange(cache.Bytes, 1, capacity);
        }

        Assert.Null(cache.Take("s0"));
        Assert.NotNull(cache.Take("s59"));
        Assert.Null(cache.Take("s59"));
    }

    [Fact]
    public void It_drops_derived_tables_before_it_drops_a_stream()
    {
        var states = Enumerable.Range(0, 6).Select(i => Ready($"s{i}")).ToList();
        var whole = states[0].ApproximateBytes;
        var cache = new WarmCache((6 * whole) - 1);

        states.ForEach(cache.Put);

        Assert.All(states, state => Assert.Same(state, cache.Take(state.Stream)));
        Assert.True(states[0].ApproximateBytes < whole);
        Assert.Equal(whole, states[^1].ApproximateBytes);
        Assert.Equal(0, cache.Bytes);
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

    private StreamState Ready(string stream)
    {
        var state = new StreamState(stream, Ledger.Empty(), new Detector());
        state.Learn(DecodedBatch.From(new HubPartition().Quiet(stream, 600), Instance.Get<EventDecoder>()).Single().Streams[stream]);
        return state;
    }
}
