using System.Text;
using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Telemetry;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Ingestion;

public sealed class BadInputTests : ServiceTest
{
    [Fact]
    public async Task Three_bad_events_leave_97_scored_and_are_each_kept_once()
    {
        const string CutOff = """{"deviceId":"a","tempe""";
        DeliveredEvent[] batch = [Hub.Event("hello"), .. Hub.Quiet("a", 50), Hub.Event(""), .. Hub.Quiet("a", 47), Hub.Event(CutOff)];

        Assert.Equal(new BatchCounts(97, 0, 3, 0), await Instance.IngestAsync(batch));
        Assert.Equal(new BatchCounts(0, 97 * 2, 3, 0), await Deployment.Start().IngestAsync([.. batch, .. batch]));

        var rejects = await Instance.ListAsync("rejects");
        Assert.Equal([99, 51, 0], rejects.Field<long>("sequence"));
        Assert.Equal([CutOff, "", "hello"], rejects.Field<string>("body"));
        Assert.All(rejects.Field<string>("reason"), Assert.NotEmpty);
        Assert.Equal(97, await Instance.ReadingsAsync("a"));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(Limits.EventBytes)]
    [InlineData(Limits.EventBytes + 1)]
    public async Task A_reject_is_kept_whole_with_its_properties(int size)
    {
        var body = new byte[size];
        new Random(size).NextBytes(body);
        var bare = Hub.Event(body);
        var delivered = bare with
        {
            Event = bare.Event with { PartitionKey = "温度", Properties = new Dictionary<string, string> { ["Fw\0"] = "1.2" } },
        };

        await Instance.IngestAsync(delivered);
        await Instance.IngestAsync(delivered);

        var reject = Assert.Single(await Instance.ListAsync("rejects"));
        Assert.Equal(body, Convert.FromBase64String((string)reject["bodyBase64"]));
        Assert.Equal((size, "温度", "1.2"), ((int)reject["size"], (string)reject["partitionKey"], (string)reject["properties"]["Fw\0"]));
    }

    [Fact]
    public async Task Text_that_is_not_even_Unicode_does_not_stop_a_reject()
    {
        var bare = Hub.Event("bad");

        await Instance.IngestAsync(bare with { Event = bare.Event with { PartitionKey = "half a pair: \ud83c" } });

        Assert.Equal(["bad"], (await Instance.ListAsync("rejects")).Field<string>("body"));
    }

    [Fact]
    public async Task A_list_of_huge_rejects_comes_in_short_pages_with_no_gap()
    {
        await Instance.IngestAsync(Enumerable.Range(0, 14).Select(_ => Hub.Event(new string('x', Limits.EventBytes))));

        var first = await Instance.GetAsync("rejects");
        var rest = await Instance.ListAsync("rejects", (string)first["next"]);

        Assert.NotEmpty(rest);
        Assert.Equal(Enumerable.Range(0, 14).Reverse(), first["items"].AsArray().Concat(rest).Field<int>("sequence"));
        Assert.All(rest.Field<string>("body"), body => Assert.Equal(Limits.EventBytes, body.Length));
    }

    [Fact]
    public async Task A_reading_past_the_feature_limit_is_refused_alone_and_its_event_is_kept_once()
    {
        await Instance.IngestAsync([.. Hub.Quiet("a", 1), .. Hub.Quiet("b", 1)]);
        var crowded = Hub.Event([HubPartition.WidestBody("a"), Hub.Body("a"), HubPartition.WidestBody("b"), HubPartition.WidestBody("c")]);

        Assert.Equal(new BatchCounts(2, 0, 1, 0), await Instance.IngestAsync(crowded));
        Assert.Equal(new BatchCounts(0, 4, 0, 0), await Deployment.Start().IngestAsync(crowded));

        var reject = Assert.Single(await Instance.ListAsync("rejects"));
        Assert.Contains("more than 256 features", (string)reject["reason"]);
        Assert.Equal(Encoding.UTF8.GetString(crowded.Event.Body.Span), (string)reject["body"]);
        Assert.Equal(3, (await Instance.StreamAsync("a"))["features"].AsArray().Count);
        Assert.Equal([2, 1, 1], (await Instance.ListAsync("streams")).Field<long>("readings"));
    }

    [Fact]
    public async Task A_refusal_by_a_races_loser_leaves_no_reject()
    {
        await Instance.IngestAsync(Hub.Quiet("a", 1));
        Instance.Network.BeforeNext(call => call.IsStateWrite, () => Deployment.Start().SendAsync("DELETE", "stream?id=a"));

        Assert.Equal(new BatchCounts { Accepted = 1 }, await Instance.IngestAsync(Hub.Event(HubPartition.WidestBody("a"))));

        Assert.Empty(await Instance.ListAsync("rejects"));
    }

    [Fact]
    public async Task Extreme_values_and_times_are_stored_and_served()
    {
        await WarmUpAsync("a");
        string Body(string value, string time) => $$"""{"deviceId":"a","timestamp":"{{time}}","temperature":{{value}}}""";

        var counts = await Instance.IngestAsync(
            Hub.Event(Body("1.7e308", "2099-01-01T00:00:00Z")), Hub.Event(Body("-1.7e308", "1971-01-01T00:00:00Z")));
        await Instance.IngestAsync(Hub.Quiet("a", 200));

        Assert.Equal(2, counts.Anomalies);
        var anomalies = await Instance.ListAsync("anomalies?until=2026-01-05T10:05:02Z");
        Assert.Equal(["1971-01-01T00:00:00Z", "2099-01-01T00:00:00Z"], anomalies.Field<string>("time"));
        Assert.Contains(301, (await Instance.GetAsync("stream/window?id=a"))["anomalies"].AsArray().GetValues<int>());
    }

    [Fact]
    public void A_batch_that_decodes_to_too_much_is_cut_between_events()
    {
        var dense = $"[{string.Join(',', Enumerable.Repeat("{\"v\":1}", Limits.ReadingsPerEvent))}]";
        var events = Enumerable.Range(0, 25).Select(_ => Hub.Event(dense)).ToList();

        var batches = DecodedBatch.From(events, Instance.Get<EventDecoder>()).ToList();

        Assert.Equal(2, batches.Count);
        Assert.Equal(events, batches.SelectMany(batch => batch.Streams["default"]).Select(part => part.Delivered));
    }
}
