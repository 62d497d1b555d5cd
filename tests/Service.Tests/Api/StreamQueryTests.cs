using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

public sealed class StreamQueryTests : ServiceTest
{
    [Theory]
    [InlineData("anomalies")]
    [InlineData("anomalies?stream=a")]
    [InlineData("streams")]
    [InlineData("rejects")]
    public async Task A_new_deployment_has_empty_lists(string route) =>
        Assert.Equal("""{"items":[],"next":null}""", (await Instance.GetAsync(route)).ToJsonString());

    [Fact]
    public async Task The_list_shows_progress_in_two_calls_and_one_for_the_rules()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync([Hub.Spike("a"), .. Hub.Quiet("b", 9)]);
        Instance.Network.Calls.Clear();

        var streams = await Instance.ListAsync("streams");

        Assert.Equal(3, Instance.Network.Calls.Count);
        Assert.Equal(["ready", "warming"], streams.Field<string>("status"));
        Assert.Equal([301, 9], streams.Field<long>("readings"));
        Assert.Equal([256, 256], streams.Field<int>("warmUpReadings"));
        Assert.Equal(["2026-01-05T10:05:00Z", "2026-01-05T10:05:09Z"], streams.Field<string>("lastReceivedAt"));
        Assert.Equal(["2026-01-05T10:05:00Z", null], streams.Select(stream => (string)stream["lastAnomalyAt"]));
    }

    [Fact]
    public async Task Paging_has_no_gap_or_repeat_while_streams_arrive()
    {
        await Instance.IngestAsync("bdfhj".SelectMany(id => Hub.Quiet($"{id}", 1)));
        var first = await Instance.GetAsync("streams?limit=2");
        await Instance.IngestAsync("abcg".SelectMany(id => Hub.Quiet($"{id}", 1)));

        var rest = await Instance.ListAsync("streams?limit=2", (string)first["next"]);

        Assert.Equal("bdfghj", string.Concat(first["items"].AsArray().Concat(rest).Field<string>("id")));
    }

    [Fact]
    public async Task The_window_lines_up_values_scores_and_anomalies()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync([Hub.Event("""{"deviceId":"a","temperature":570}"""), .. Hub.Quiet("a", 4)]);

        var window = await Instance.GetAsync("stream/window?id=a");

        var scores = window["scores"].AsArray().Select(score => (double?)score).ToList();
        var spike = 301 - (int)window["firstReading"];
        Assert.Equal([301], window["anomalies"].AsArray().GetValues<int>());
        Assert.Equal((null, scores.Max(), spike + 5), (scores[0], scores[spike], scores.Count));
        Assert.Equal(scores.Count, window["times"].AsArray().Count);
        var temperature = window["features"].AsArray().Single(feature => (string)feature["name"] == "temperature");
        Assert.Equal(570, (double)temperature["values"][spike], tolerance: 0.01);
    }

    [Fact]
    public async Task A_stream_shows_what_another_instance_has_just_learnt()
    {
        await Instance.IngestAsync(Hub.Event("""{"deviceId":"a","v":1}"""));
        await Deployment.Start().IngestAsync(Hub.Event("""{"deviceId":"a","v":1000000000.25}"""));

        var stream = await Instance.StreamAsync("a");

        Assert.Equal("""[{"name":"v","last":1000000000.25,"type":"gauge","missing":false}]""", stream["features"].ToJsonString());
        Assert.Equal(HubPartition.Start, (DateTime)stream["learningSince"]);
    }
}
