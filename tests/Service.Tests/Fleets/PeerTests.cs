using System.Net;
using System.Text.Json.Nodes;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Fleets;

public sealed class PeerTests : ServiceTest
{
    private static readonly Inverters Roof =
        new(8, Minutes: 900) { Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 550, 750) : 1 };

    [Fact]
    public async Task A_laggard_is_one_episode_and_one_incident_which_end()
    {
        var partitions = Roof.Events(2);
        await SendAsync(partitions, ..680);

        var episode = Assert.Single(await PeerEpisodesAsync());
        var incident = Assert.Single(await Instance.ListAsync("incidents?ongoing=true&group=power, voltage"));
        Assert.Matches(@"^roof/3: power read [\d,]+, where its 7 peers imply about [\d,]+\.$", (string)incident["title"]);
        Assert.Equal(((string)incident["id"], 1), ((string)episode["incident"], (int)incident["streamCount"]));
        Assert.NotNull((await Instance.StreamAsync("roof/3"))["lastAnomalyAt"]);
        var anomaly = (await Instance.ListAsync("anomalies?stream=roof/3")).Last(one => (string)one["kind"] == "peers");
        Assert.Equal(Math.Round(((DateTime)anomaly["time"] - HubPartition.Start).TotalMinutes) + 1, (double)anomaly["reading"]);

        await SendAsync(partitions, 680..);

        var resolvedAt = (DateTime)(await Instance.GetAsync($"incident?id={incident["id"]}"))["resolvedAt"];
        Assert.InRange((resolvedAt - HubPartition.Start).TotalMinutes, 730, 820);
    }

    [Fact]
    public async Task Neither_batches_nor_redelivery_nor_a_lagging_partition_change_what_is_stored()
    {
        var partitions = Roof.Events(2);
        await SendAsync(partitions, ..);
        await using var other = await Deployment.CreateSmallAsync();
        var (random, reached) = (new Random(1), new int[2]);

        while (reached[0] + reached[1] < partitions.Sum(events => events.Length))
        {
            // The second partition is far behind until the first has ended.
            var (next, instance) = (random.Next(4) == 0 || reached[0] == partitions[0].Length ? 1 : 0, other.Start());
            var from = Math.Max(0, reached[next] - random.Next(100));
            reached[next] = Math.Min(partitions[next].Length, reached[next] + random.Next(1, 700));
            await instance.DeliverAsync(partitions[next][from..reached[next]]);
            await instance.WatchFleetAsync(
                reached.Zip(partitions, (count, events) => count == 0 ? default : events[count - 1].Position.EnqueuedAt).Min());
        }

        await other.Start().WatchFleetAsync();
        Assert.Equal(await Deployment.DumpAsync(), await other.DumpAsync());
        Assert.NotEmpty(await PeerEpisodesAsync());
    }

    [Fact]
    public async Task Groups_are_found_by_features_and_a_rule_overrules_that_at_once()
    {
        const string Name = "<b>北</b> 'x' or 1 eq 1/#?";
        await Instance.IngestAsync([.. (Roof with { Minutes = 5 }).Events(1)[0], .. new HubPartition("9").Quiet("pump", 1)]);
        await Instance.WatchFleetAsync();
        Assert.Equal(["power, voltage 8", "pressure, temperature, vibration 1"], await GroupsAsync());

        await Instance.PutAsync("rule?name=north", new JsonObject { ["prefix"] = "roof/", ["group"] = Name }.ToJsonString());
        await Instance.PutAsync("rule?name=spare", """{"stream":"roof/0","group":""}""");

        Assert.Equal([$"{Name} 7", "pressure, temperature, vibration 1"], await GroupsAsync());
        Assert.Equal(Name, (string)(await Instance.StreamAsync("roof/1"))["group"]);
        Assert.Equal([null, Name], (await Instance.ListAsync("streams?prefix=roof/")).Select(stream => (string)stream["group"]).Distinct());
        Assert.Equal(7, (await Instance.ListAsync($"group?name={Uri.EscapeDataString(Name)}&limit=3")).Count);
        Assert.Empty(await Instance.ListAsync($"incidents?group={Uri.EscapeDataString(Name)}"));
    }

    [Theory]
    [InlineData("""{"stream":"roof/3","group":""}""")]
    [InlineData("""{"ignore":["power"]}""")]
    [InlineData("""{"minimumDeviations":[{"feature":"power","value":5000}]}""")]
    public async Task A_rule_can_keep_a_laggard_quiet(string rule)
    {
        await Instance.PutAsync("rule?name=r", rule);

        await SendAsync(Roof.Events(1), ..700);

        Assert.Empty(await PeerEpisodesAsync());
    }

    [Fact]
    public async Task Normal_ends_the_episode_and_its_like_stays_quiet()
    {
        var twice = Roof with { Minutes = 1300, Health = (one, minute) => Roof.Health(one, minute) * Roof.Health(one, minute - 490) };
        var partitions = twice.Events(1);
        await SendAsync(partitions, ..680);

        await Instance.PutAsync($"incident?id={(await PeerEpisodesAsync())[0]["incident"]}", """{"status":"normal"}""");
        await SendAsync(partitions, 680..);

        var episode = Assert.Single(await PeerEpisodesAsync());
        Assert.Equal(("normal", false), ((string)episode["status"], (bool)episode["ongoing"]));
    }

    [Fact]
    public async Task Undo_brings_back_a_laggard_that_is_still_low()
    {
        var partitions = Roof.Events(1);
        await SendAsync(partitions, ..640);
        var incident = $"incident?id={Assert.Single(await PeerEpisodesAsync())["incident"]}";
        await Instance.PutAsync(incident, """{"status":"normal"}""");
        await SendAsync(partitions, 640..660);
        Assert.Equal("answered", (string)(await Instance.GetAsync(incident))["outcome"]);

        await Instance.PutAsync(incident, """{"status":"open"}""");
        await SendAsync(partitions, 660..680);

        Assert.True((bool)Assert.Single(await PeerEpisodesAsync())["ongoing"]);
        Assert.Null((await Instance.GetAsync(incident))["resolvedAt"]);
        await SendAsync(partitions, 680..);
        Assert.Equal("recovered", (string)(await Instance.GetAsync(incident))["outcome"]);
    }

    [Fact]
    public async Task A_devices_own_alarm_and_its_peers_verdict_are_one_incident()
    {
        var partitions = (Roof with { Health = (one, minute) => one == 3 && minute >= 550 ? 0.3 : 1 }).Events(1);

        await SendAsync(partitions, ..);

        Assert.Equal(["peers", "value"], (await Instance.ListAsync("episodes")).Field<string>("kind").Order());
        Assert.Equal(2, (int)Assert.Single(await Instance.ListAsync("incidents?ongoing=true"))["episodeCount"]);
    }

    [Theory]
    [InlineData("answered", """{"ignore":["power"]}""")]
    [InlineData("retired", """{"stream":"roof/3","group":""}""")]
    [InlineData("retired", """{"prefix":"roof/","group":"rest"}""", "roof/1", "roof/2", "roof/3")]
    public async Task A_laggard_that_is_no_longer_compared_does_not_go_on_for_ever(string outcome, string rule, params string[] staying)
    {
        var partitions = Roof.Events(1);
        await SendAsync(partitions, ..640);

        await Instance.PutAsync("rule?name=r", rule);
        foreach (var (number, stream) in staying.Index())
        {
            await Instance.PutAsync($"rule?name=s{number}", $$"""{"stream":"{{stream}}","group":"power, voltage"}""");
        }

        await SendAsync(partitions, 640..670);

        Assert.Equal(outcome, (string)Assert.Single(await PeerEpisodesAsync())["outcome"]);
        Assert.Empty(await Instance.ListAsync("incidents?ongoing=true"));
    }

    [Fact]
    public async Task Every_incident_can_end_after_the_fleets_state_is_lost()
    {
        var partitions = (Roof with { Surge = (one, minute) => one == 5 && minute is >= 630 and < 700 ? -30 : 0 }).Events(1);
        await SendAsync(partitions, ..680);
        Assert.Equal(2, (await Instance.ListAsync("incidents?ongoing=true")).Count);

        await Deployment.Blobs.DeleteBlobAsync(BlobNames.Fleet, cancellationToken: TestContext.Current.CancellationToken);
        var survivor = Deployment.Start();
        foreach (var minutes in partitions[0][(680 * Roof.Count)..].Chunk(20 * Roof.Count))
        {
            await survivor.DeliverAsync(minutes);
            await survivor.WatchFleetAsync();
        }

        Assert.Empty(await Instance.ListAsync("episodes?ongoing=true"));
        Assert.Equal([false, false], (await Instance.ListAsync("incidents")).Select(incident => incident["outcome"] is null));
    }

    [Fact]
    public async Task A_retired_stream_is_gone_until_a_new_event()
    {
        var partitions = Roof.Events(1);
        await SendAsync(partitions, ..680);
        var size = (await Deployment.StateOf("roof/3").GetPropertiesAsync()).Value.ContentLength;

        Assert.Equal(HttpStatusCode.NoContent, (await Instance.SendAsync("DELETE", "stream?id=roof/3&forget=true")).StatusCode);
        await SendAsync(partitions, 600..680);

        await Instance.SendAsync("GET", "stream?id=roof/3").ProblemAsync(HttpStatusCode.NotFound);
        await Instance.SendAsync("DELETE", "stream?id=roof/3").ProblemAsync(HttpStatusCode.NotFound);
        Assert.DoesNotContain("roof/3", (await Instance.ListAsync("streams")).Field<string>("id"));
        Assert.Equal(["power, voltage 7"], await GroupsAsync());
        Assert.Empty(await Instance.ListAsync("incidents?ongoing=true"));
        Assert.InRange((await Deployment.StateOf("roof/3").GetPropertiesAsync()).Value.ContentLength, 1, size / 10);

        await SendAsync(partitions, 680..682);
        Assert.Equal(2, await Instance.ReadingsAsync("roof/3"));
        Assert.Equal(["power, voltage 8"], await GroupsAsync());
    }

    [Fact]
    public async Task Streams_are_retired_by_prefix_a_page_at_a_time_and_only_on_purpose()
    {
        await Instance.IngestAsync([.. (Roof with { Minutes = 2 }).Events(1)[0], .. new HubPartition("9").Quiet("pump", 1)]);
        Assert.Contains("'forget'", await Instance.SendAsync("DELETE", "streams?prefix=roof/").ProblemAsync(HttpStatusCode.BadRequest));
        Assert.Contains("'prefix'", await Instance.SendAsync("DELETE", "streams?forget=true").ProblemAsync(HttpStatusCode.BadRequest));

        await Instance.SendAsync("DELETE", "streams?prefix=roof/&forget=true&limit=5");
        Assert.Equal(4, (await Instance.ListAsync("streams")).Count);
        await Instance.SendAsync("DELETE", "streams?prefix=roof/&forget=true");
        await Instance.WatchFleetAsync();

        Assert.Equal(["pump"], (await Instance.ListAsync("streams")).Field<string>("id"));
        Assert.Single(await GroupsAsync());
    }

    private async Task SendAsync(DeliveredEvent[][] partitions, Range minutes)
    {
        foreach (var events in partitions)
        {
            await Instance.DeliverAsync(events.Chunk(Roof.Count / partitions.Length).ToArray()[minutes].SelectMany(minute => minute));
        }

        await Instance.WatchFleetAsync();
    }

    private async Task<List<JsonNode>> PeerEpisodesAsync() =>
        (await Instance.ListAsync("episodes")).FindAll(episode => (string)episode["kind"] == "peers");

    private async Task<IEnumerable<string>> GroupsAsync() =>
        (await Instance.ListAsync("groups?limit=1")).Select(group => $"{group["name"]} {group["streams"]}");
}
