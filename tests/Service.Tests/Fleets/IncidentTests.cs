using System.Net;
using IdkS.Service.Ingestion;
using IdkS.Service.Streams.Events;
using IdkS.Service.Tests.Notices;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Fleets;

public sealed class IncidentTests : IAsyncLifetime
{
    private const int Devices = 8;

    private Webhook _webhook;

    private ServiceInstance Instance => _webhook.Instance;

    public async ValueTask InitializeAsync() => _webhook = await Webhook.StartAsync();

    public ValueTask DisposeAsync() => _webhook.DisposeAsync();

    [Fact]
    public async Task A_shared_event_is_told_once_and_again_when_it_is_over_and_another_fault_during_it_stands_alone()
    {
        var events = Roof((one, minute) => minute - one is >= 400 and < 450 ? -30 : 0, (one, minute) => one == 5 && minute == 440 ? 40 : 1);

        var opened = Assert.Single(await SendAsync(events, ..420));
        var unrelated = Assert.Single(await SendAsync(events, 420..445));
        var resolved = Assert.Single(await SendAsync(events, 445..));

        var shared = Assert.Single(opened.Incidents);
        Assert.Matches(@"^voltage fell on 8 devices together, most on roof/\d\.$", (string)shared["title"]);
        Assert.Equal(Devices, opened.Episodes.Count(episode => (string)episode["incident"] == (string)shared["id"]));
        Assert.Equal(Devices, (await Instance.ListAsync($"episodes?incident={shared["id"]}&limit=3")).Count);
        Assert.StartsWith("roof/5: power read", (string)Assert.Single(unrelated.Incidents)["title"]);
        Assert.Equal((await Instance.ListAsync("incidents")).Select(one => $"{one}"), resolved.Incidents.Select(one => $"{one}"));
        Assert.All(resolved.Incidents, incident => Assert.NotNull(incident["resolvedAt"]));
        Assert.Equal(
            ["opened", "resolved"],
            Instance.Recorder.Named("IncidentChanged").Where(log => log.Message.Contains("voltage"))
                .Select(log => log.Properties["Change"]));
    }

    [Theory]
    [InlineData(1, 30, 2)]
    [InlineData(1, -30, 1)]
    [InlineData(60, -30, 2)]
    public async Task Two_devices_share_an_incident_if_they_go_the_same_way_at_much_the_same_time(int later, int surge, int incidents)
    {
        await SendAsync(Roof((one, minute) => (one, minute - 400) == (0, 0) ? -30 : (one, minute - 400) == (1, later) ? surge : 0), ..);

        Assert.Equal(incidents, (await Instance.ListAsync("incidents")).Count);
    }

    [Fact]
    public async Task A_chat_is_told_again_only_when_an_incident_has_grown_much_worse()
    {
        _webhook.Restart(("Format", "slack"));
        var events = Roof((one, minute) => minute >= (one < 2 ? 400 + (2 * one) : 405) ? -30 : 0);

        int[] posts =
            [(await SendAsync(events, ..401)).Count, (await SendAsync(events, 401..404)).Count, (await SendAsync(events, 404..410)).Count];

        Assert.Equal([1, 0, 1], posts);
        Assert.Contains("voltage fell on 8 devices together", _webhook.Receiver.Requests[^1].Body);
    }

    [Fact]
    public async Task One_answer_covers_every_episode_and_those_that_join_later()
    {
        var events = Roof((one, minute) => minute >= (one < 5 ? 400 : 405) ? -30 : 0);
        await SendAsync(events, ..403);
        var id = (string)Assert.Single(await Instance.ListAsync("incidents?status=open"))["id"];

        var answered = await Instance.PutAsync($"incident?id={id}", """{"status":"acknowledged","note":"The grid"}""");
        Assert.Equal(5, (await Instance.ListAsync("episodes?status=acknowledged")).Count);
        await SendAsync(events, 403..410);

        Assert.Equal("The grid", (string)answered["note"]);
        Assert.Equal(
            Enumerable.Repeat("The grid", Devices), (await Instance.ListAsync("episodes?status=acknowledged")).Field<string>("note"));
        Assert.Single(await Instance.ListAsync("incidents?status=acknowledged"));
        await Instance.SendAsync("PUT", "incident?id=x' or 'a", new StringContent("""{"note":""}""")).ProblemAsync(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task Devices_of_any_make_that_go_silent_together_are_one_incident_and_one_post_at_a_few_calls_each()
    {
        const int Silent = 600;
        await Instance.PutAsync("rule?name=r", """{"silentAfterSeconds":600}""");
        var hub = new HubPartition(secondsApart: 0.05);
        await Instance.DeliverAsync(
            [.. Enumerable.Range(0, Silent).Select(one => hub.Event($$"""{"deviceId":"d{{one}}","f{{one % 3}}":1}"""))]);
        await _webhook.TickAsync();
        Instance.Network.Calls.Clear();

        await Instance.Get<SilenceWatch>().CheckAsync(_ => new(HubPartition.Start.AddHours(1), []), cursor: null, default);
        var post = Assert.Single(await _webhook.TickAsync());

        Assert.InRange(Instance.Network.Calls.Count / (double)Silent, 1, 8.5);
        Assert.Equal("600 devices went silent together.", (string)Assert.Single(post.Incidents)["title"]);
        Assert.Equal(Silent, post.Streams.Distinct().Count());
        Assert.Single(await Instance.ListAsync("incidents?group=f2"));
    }

    [Fact]
    public async Task A_receiver_that_fails_at_a_large_post_gets_it_in_parts_of_the_usual_size()
    {
        const int Silent = 200;
        _webhook.Receiver.Answer = (post, response) => Task.FromResult(response.StatusCode = post.Body.Length > 256_000 ? 500 : 200);
        await Instance.PutAsync("rule?name=r", """{"silentAfterSeconds":600}""");
        var (hub, name) = (new HubPartition(secondsApart: 0.05), new string('北', 240));
        await Instance.DeliverAsync(
            [.. Enumerable.Range(0, Silent).Select(one => hub.Event($$"""{"deviceId":"{{one}}{{name}}","{{name}}":1}"""))]);
        await Instance.Get<SilenceWatch>().CheckAsync(_ => new(HubPartition.Start.AddHours(1), []), cursor: null, default);

        var taken = (await _webhook.TickAsync())[1..];

        Assert.Equal(Silent, taken.SelectMany(post => post.Streams).Distinct().Count());
        Assert.Single(taken.SelectMany(post => post.Incidents));
        Assert.Empty(await _webhook.StoredAsync());
        Assert.Empty(_webhook.Deployment.Blobs.GetBlobs(new() { Prefix = "posts" }, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Each_receiver_is_told_of_its_own_streams_and_one_that_hangs_delays_no_other()
    {
        await using var north = await WebhookReceiver.StartAsync();
        _webhook.Deployment.Settings["IdkS:Webhooks:NORTH_TEAM:Url"] = north.Url;
        _webhook.Restart();
        await Instance.PutAsync("rule?name=north", """{"stream":"roof/1","notify":"north-team"}""");
        _webhook.Receiver.Stall();

        var tick = SendAsync(Roof((_, minute) => minute == 400 ? -30 : 0), ..405);
        await Task.WhenAll(north.ArrivalAsync(), _webhook.Receiver.ArrivalAsync());

        Assert.Equal(["roof/1"], Assert.Single(north.Requests).Streams);
        Assert.Equal(7, (int)Assert.Single(_webhook.Receiver.Requests[0].Incidents)["streamCount"]);
        Assert.False(tick.IsCompleted);
        _webhook.Clock.Advance(TimeSpan.FromSeconds(15));
        await tick;
    }

    private static DeliveredEvent[][] Roof(Func<int, int, double> surge, Func<int, int, double> health = null) =>
        [.. new Inverters(Devices, Minutes: 520) { Surge = surge, Health = health ?? ((_, _) => 1) }.Events(1)[0].Chunk(Devices)];

    private async Task<List<WebhookReceiver.Request>> SendAsync(DeliveredEvent[][] byMinute, Range minutes)
    {
        await Instance.DeliverAsync(byMinute[minutes].SelectMany(minute => minute));
        return await _webhook.TickAsync();
    }
}
