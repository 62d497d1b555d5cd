using System.Net;
using System.Text;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

public sealed class AnomalyQueryTests : ServiceTest
{
    [Fact]
    public async Task An_anomaly_names_its_event_and_its_cause()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hub.Spike("a"));

        var anomaly = Assert.Single(await Instance.ListAsync("anomalies"));

        Assert.Equal(
            ("a", "0", 300, 301),
            ((string)anomaly["stream"], (string)anomaly["partition"], (int)anomaly["sequence"], (int)anomaly["reading"]));
        Assert.Equal(("2026-01-05T10:05:00Z", "2026-01-05T10:05:00Z"), ((string)anomaly["receivedAt"], (string)anomaly["time"]));
        var cause = anomaly["features"][0];
        Assert.Equal("temperature", (string)cause["name"]);
        Assert.Equal(570, (double)cause["value"], tolerance: 2.0);
        Assert.Equal(70, (double)cause["expected"], tolerance: 2.0);
    }

    [Fact]
    public async Task An_anomaly_in_a_shared_stream_names_its_device()
    {
        Deployment.Settings["IdkS:Telemetry:StreamProperty"] = "line";
        DeliveredEvent[] events = [.. Hub.Quiet("pump-1", 150), .. Hub.Quiet("pump-2", 150), Hub.Spike("pump-1")];
        var line = new Dictionary<string, string> { ["line"] = "north" };

        await Deployment.Start().IngestAsync(events.Select(sent => sent with { Event = sent.Event with { Properties = line } }));

        var anomaly = Assert.Single(await Instance.ListAsync("anomalies"));
        Assert.Equal(("north", "pump-1"), ((string)anomaly["stream"], (string)anomaly["device"]));
    }

    [Theory]
    [InlineData("", "9876543210")]
    [InlineData("stream=&since=&until=&minSeverity=&limit=", "9876543210")]
    [InlineData("stream=odd&limit=2", "97531")]
    [InlineData("stream=none", "")]
    [InlineData("since=2026-01-05T10:00:07Z&limit=1", "987")]
    [InlineData("until=2026-01-05T10:00:03&limit=2", "210")]
    [InlineData("since=2026-01-05T11:00:02+01:00&until=2026-01-05T10:00:05.0000001Z&stream=even", "42")]
    [InlineData("since=2026-01-05T10:00:08.000000001Z", "98")]
    [InlineData("since=0001-01-01&until=9999-12-31T23:59Z", "9876543210")]
    [InlineData("minSeverity=0.7&limit=2", "987")]
    [InlineData("minSeverity=1e-5", "987654321")]
    [InlineData("minSeverity=1", "")]
    public async Task Filters_choose_rows_newest_first(string query, string sequences)
    {
        await AddAsync(10);

        Assert.Equal(sequences, string.Concat((await Instance.ListAsync($"anomalies?{query}")).Field<long>("sequence")));
    }

    [Fact]
    public async Task Paging_has_no_gap_or_repeat_while_rows_arrive()
    {
        await AddAsync(25);
        var (seen, cursor) = (new List<int>(), "");
        while (cursor is not null)
        {
            var page = await Instance.GetAsync($"anomalies?limit=5&cursor={cursor}");
            Assert.Equal(5, page["items"].AsArray().Count);
            seen.AddRange(page["items"].AsArray().Field<int>("sequence"));
            cursor = (string)page["next"];
            await AddAsync(3);
        }

        Assert.Equal(Enumerable.Range(0, 25).Reverse(), seen);
    }

    [Fact]
    public async Task A_page_holds_100_unless_told_and_up_to_1000()
    {
        await AddAsync(1001);

        Assert.Equal(100, (await Instance.GetAsync("anomalies"))["items"].AsArray().Count);
        Assert.Equal(Enumerable.Range(0, 1001).Reverse(), (await Instance.ListAsync("anomalies?limit=1000")).Field<int>("sequence"));
    }

    [Fact]
    public async Task Empty_pages_are_followed()
    {
        await AddAsync(3);
        var emptyPages = 2;
        string Token(string key) => Convert.ToBase64String(Encoding.UTF8.GetBytes(key));
        Instance.Network.Intercept = call =>
            Task.FromResult(!call.Query.Contains("'all'") || emptyPages-- <= 0 ? null : new HttpResponseMessage(HttpStatusCode.OK)
            {
                Content = new StringContent("""{"value":[]}""", Encoding.UTF8, "application/json"),
                Headers = { { "x-ms-continuation-NextPartitionKey", Token("all") }, { "x-ms-continuation-NextRowKey", Token("0") } },
            });

        Assert.Equal([2, 1, 0], (await Instance.GetAsync("anomalies"))["items"].AsArray().Field<int>("sequence"));
    }

    [Fact]
    public async Task Recent_across_all_streams_is_one_call_for_a_range_of_each_of_nine_partitions()
    {
        await AddAsync(30);
        Instance.Network.Calls.Clear();

        await Instance.GetAsync("anomalies?limit=10&since=2026-01-05");

        Assert.Equal(9, Instance.Network.Calls.Count);
        Assert.All(
            Instance.Network.Calls, call => Assert.Matches(@"\$top=11&\$filter=PartitionKey eq 'all\d?' and RowKey lt '\w+'$", call.Query));
    }

    private async Task AddAsync(int count)
    {
        var anomalies = Enumerable.Range(0, count).Select(_ => Hub.Event("").Position)
            .Select(position => SampleAnomalies.At(position, position.Sequence % 2 == 0 ? "even" : "odd", position.Sequence % 10 / 10.0));
        foreach (var stream in anomalies.GroupBy(anomaly => anomaly.Stream))
        {
            await Instance.Get<AnomalyStore>().AddAsync([.. stream], CancellationToken.None);
        }
    }
}
