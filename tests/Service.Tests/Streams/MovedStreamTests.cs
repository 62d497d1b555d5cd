using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Streams;

/// <summary>A series whose label now names its stream, and which the third release put into <c>default</c>.</summary>
public sealed class MovedStreamTests : ServiceTest
{
    private long _time = new DateTimeOffset(HubPartition.Start).ToUnixTimeSeconds();

    [Fact]
    public async Task The_stream_that_was_stored_keeps_its_events_until_it_relearns()
    {
        await InheritAsync();
        DeliveredEvent[] batch = [Series("a", 3), Series("a", 300)];

        var (first, again) = (await Instance.IngestAsync(batch), await Deployment.Start().IngestAsync(batch));

        Assert.Equal((new BatchCounts { Accepted = 2, Anomalies = 1 }, new BatchCounts { Duplicates = 2 }), (first, again));
        Assert.Equal(302, await Instance.ReadingsAsync("default"));
        using var relearnt = await Instance.SendAsync("DELETE", "stream?id=default");
        await Instance.IngestAsync(Series("a", 3));
        Assert.Equal(1, await Instance.ReadingsAsync("a"));
    }

    [Fact]
    public async Task A_stored_stream_that_mixes_devices_lets_them_go_and_says_why()
    {
        await InheritAsync();

        var accepted = 0;
        for (var round = 0; round < 10; round++)
        {
            var batch = Enumerable.Range(0, 20).Select(i => i % 2 == 0 ? Series("a", 3 + (i / 100d)) : Series("b", 40 + (i / 100d)));
            accepted += (await Instance.IngestAsync([.. batch])).Accepted;
        }

        Assert.Equal(200, accepted);
        Assert.InRange(await Instance.ReadingsAsync("b"), 50, 99);
        Assert.Contains("tags.host", (await Instance.StreamAsync("default")).ToJsonString());
    }

    [Fact]
    public async Task With_no_such_stream_it_is_asked_for_once()
    {
        await Instance.IngestAsync(Series("a", 3));
        await Instance.IngestAsync(Series("a", 3));
        Instance.Network.Calls.Clear();

        await Instance.IngestAsync(Series("a", 3));
        var calls = Instance.Network.Calls.Count;
        await Instance.IngestAsync(Hub.Event($$"""{"deviceId":"a","ts":{{_time++}},"heat":3}"""));

        Assert.Equal((2 * calls, 4), (Instance.Network.Calls.Count, await Instance.ReadingsAsync("a")));
    }

    private DeliveredEvent Series(string host, double value) =>
        Hub.Event(FormattableString.Invariant($$"""{"name":"heat","tags":{"host":"{{host}}"},"points":[[{{_time++}},{{value}}]]}"""));

    private async Task InheritAsync()
    {
        var random = new Random(1);
        await Instance.IngestAsync([.. Enumerable.Range(0, 300).Select(
            _ => Hub.Event(FormattableString.Invariant($$"""{"ts":{{_time++}},"heat":{{2.5 + random.NextDouble()}}}""")))]);
        await Instance.Get<StreamCommitter>().CommitAsync("default", state => state.Ledger.IsInherited = true, default);
    }
}
