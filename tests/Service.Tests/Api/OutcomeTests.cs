using System.Text.Json.Nodes;
using IdkS.Service.Streams.Events;
using IdkS.Service.Tests.Notices;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

/// <summary>A room reports every five minutes, and a chat hears of it.</summary>
public sealed class OutcomeTests : IAsyncLifetime
{
    private const int Day = 288;

    private readonly HubPartition _hub = new(secondsApart: 300);
    private Webhook _chat;

    private ServiceInstance Instance => _chat.Instance;

    public async ValueTask InitializeAsync()
    {
        _chat = await Webhook.StartAsync();
        _chat.Restart(("Format", "slack"));
        Assert.Empty(await TellAsync(_hub.Quiet("room", 4 * Day)));
    }

    public ValueTask DisposeAsync() => _chat.DisposeAsync();

    [Fact]
    public async Task A_lasting_fault_goes_on_for_a_week_and_is_then_still_off_and_its_repair_is_no_news()
    {
        Assert.Contains("Going on", Assert.Single(await TellAsync(Hot(Day))));
        Assert.Empty(await TellAsync(Hot((6 * Day) - 2)));
        await AssertOutcomeAsync(null);

        var ending = Assert.Single(await TellAsync(Hot(Day)));

        Assert.Contains("Still off", ending);
        Assert.DoesNotContain("resolved", ending, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain(Instance.Recorder.Named("IncidentChanged"), log => log.Message.Contains("resolved"));
        await AssertOutcomeAsync("accepted");
        Assert.True((bool)Assert.Single(await Instance.ListAsync("episodes"))["accepted"]);

        Assert.Empty(await TellAsync(_hub.Quiet("room", 2 * Day)));
        await AssertOutcomeAsync("accepted");
    }

    [Theory]
    [InlineData(120)]
    [InlineData(5 * Day)]
    public async Task A_repair_resolves_the_incident_and_opens_none(int readings)
    {
        await TellAsync(Hot(readings));
        var back = _hub.Quiet("room", Day);

        Assert.Contains("Resolved", Assert.Single(await TellAsync(back)));

        await AssertOutcomeAsync("recovered");
        Assert.Equal(back[0].Position.EnqueuedAt, (DateTime)(await Instance.ListAsync("incidents"))[0]["resolvedAt"]);
    }

    [Theory]
    [InlineData("DELETE", "stream?id=room", "", "answered", "Closed by a person")]
    [InlineData("DELETE", "stream?id=room&forget=true", "", "retired", "No longer watched")]
    [InlineData("PUT", "rule?name=r", """{"ignore":["temperature"]}""", "answered", "Closed by a person")]
    public async Task An_ending_that_is_no_recovery_is_not_called_one(
        string method, string route, string body, string outcome, string words)
    {
        await TellAsync(Hot(50));

        (await Instance.SendAsync(method, route, new StringContent(body))).EnsureSuccessStatusCode();
        var posts = await TellAsync(Hot(2));

        await AssertOutcomeAsync(outcome);
        Assert.Contains(words, Assert.Single(posts));
    }

    [Fact]
    public async Task A_limit_goes_on_past_a_week_and_ends_with_its_rule()
    {
        await Instance.PutAsync("rule?name=r", """{"limits":[{"feature":"pressure","max":1}]}""");
        await TellAsync(_hub.Quiet("room", 8 * Day));
        await AssertOutcomeAsync(null);

        await Instance.SendAsync("DELETE", "rule?name=r");
        await TellAsync(_hub.Quiet("room", 1));

        await AssertOutcomeAsync("answered");
    }

    [Fact]
    public async Task A_fault_that_outlasts_a_mute_is_told()
    {
        var muted = Hot(100);
        await Instance.PutAsync("rule?name=r", $$"""{"mute":true,"until":"{{muted[^1].Position.EnqueuedAt.AddSeconds(1):O}}"}""");

        Assert.Empty(await TellAsync(muted));

        Assert.Contains("temperature", Assert.Single(await TellAsync(Hot(20))));
        Assert.Equal([false, true], (await Instance.ListAsync("episodes")).Field<bool>("muted"));
    }

    [Fact]
    public async Task A_title_follows_its_fault()
    {
        await TellAsync(Stuck(120));
        Assert.Matches(@"stuck at 70\.5 for (9|10) hours", (string)Assert.Single(await Instance.ListAsync("incidents"))["title"]);
        await TellAsync([.. Stuck((3 * Day) - 120), .. _hub.Quiet("room", 50)]);

        Assert.Matches(@"stuck at 70\.5 for 3 days", (string)Assert.Single(await Instance.ListAsync("incidents"))["title"]);
    }

    private DeliveredEvent[] Hot(int count) => [.. Enumerable.Range(0, count).Select(_ => _hub.Spike("room", 20))];

    private DeliveredEvent[] Stuck(int count) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        var body = JsonNode.Parse(_hub.Body("room"));
        body["temperature"] = 70.5;
        return _hub.Event(body.ToJsonString());
    })];

    private async Task<List<string>> TellAsync(DeliveredEvent[] events)
    {
        await Instance.DeliverAsync(events);
        return [.. (await _chat.TickAsync(seconds: 300 * events.Length)).Select(post => post.Body)];
    }

    private async Task AssertOutcomeAsync(string outcome)
    {
        foreach (var route in new[] { "episodes", "incidents" })
        {
            var only = Assert.Single(await Instance.ListAsync(route));
            Assert.Equal((outcome, outcome is null), ((string)only["outcome"], only["resolvedAt"] is null));
        }
    }
}
