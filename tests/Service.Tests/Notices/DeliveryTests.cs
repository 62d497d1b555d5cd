using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IdkS.Service.Incidents;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Streams.Findings;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Notices;

public sealed class DeliveryTests : IAsyncLifetime
{
    private Webhook _webhook;

    private WebhookReceiver Receiver => _webhook.Receiver;

    private ServiceInstance Instance => _webhook.Instance;

    public async ValueTask InitializeAsync() => _webhook = await Webhook.StartAsync();

    public ValueTask DisposeAsync() => _webhook.DisposeAsync();

    [Fact]
    public async Task Episodes_are_posted_once_and_together_as_the_api_serves_them()
    {
        await Instance.IngestAsync(_webhook.Fault("a"), _webhook.Fault("北/\"b\" <!channel>"));
        await Instance.IngestAsync(_webhook.Hub.Spike("a", 1e6));
        var id = (string)(await Instance.ListAsync("episodes?stream=a"))[0]["id"];
        await Instance.SendAsync("PUT", $"episode?stream=a&id={id}", JsonContent.Create(new { status = "acknowledged", note = "On it" }));
        Assert.Empty(Receiver.Requests);

        var post = Assert.Single(await _webhook.TickAsync());

        var served = await Instance.ListAsync("episodes");
        Assert.Equal(served.Select(each => $"{each}").Order(), post.Episodes.Select(each => $"{each}").Order());
        Assert.Equal([null, "On it"], post.Episodes.Select(episode => (string)episode["note"]).Order());
        Assert.Empty(await _webhook.TickAsync());
        Assert.Empty(await _webhook.StoredAsync());
    }

    [Fact]
    public async Task An_episode_is_posted_when_it_reaches_the_least_severity_and_at_each_later_peak()
    {
        _webhook.Restart(("MinSeverity", "0.8"));
        await Instance.IngestAsync(_webhook.Fault("a", 30));
        var posts = new List<int> { (await _webhook.TickAsync()).Count };

        foreach (var deviations in new[] { 1e5, 1e4, 1e8 })
        {
            await Instance.IngestAsync(_webhook.Hub.Spike("a", deviations));
            posts.Add((await _webhook.TickAsync()).Count);
        }

        Assert.Equal([0, 1, 0, 1], posts);
        Assert.Distinct(Receiver.Requests.Select(post => post.Id));
        Assert.Single(Receiver.Requests.SelectMany(post => post.Episodes).Field<string>("id").Distinct());
    }

    [Fact]
    public async Task Too_much_for_one_post_is_split_and_none_of_it_is_lost()
    {
        var name = new string('北', 250);
        EpisodeRecord[] episodes = [.. Enumerable.Range(0, 120).Select(number => Episodes.Of($"{name}{number}", name))];
        await Instance.Get<EpisodeStore>().SaveAsync(episodes, default);
        await _webhook.QueueAsync(episodes.Select(each => new Notice(each.Stream, each.Id, 0.9, each.LastAt)));

        var posts = await _webhook.TickAsync();

        Assert.Equal(2, posts.Count);
        Assert.All(posts, post => Assert.InRange(post.Body.Length, 1, 256_000));
        Assert.Equal(episodes.Select(episode => episode.Stream).Order(), posts.SelectMany(post => post.Streams).Order());
    }

    [Fact]
    public async Task What_is_queued_during_a_run_is_left_to_gather_until_the_next()
    {
        await Instance.IngestAsync(_webhook.Fault("a"));
        Receiver.Answer = (_, _) =>
        {
            Receiver.AnswerWith(200);
            _webhook.Clock.Advance(TimeSpan.FromSeconds(1));
            return Instance.IngestAsync(_webhook.Fault("b"));
        };

        Assert.Equal(["a"], Assert.Single(await _webhook.TickAsync()).Streams);
        Assert.Equal(["b"], Assert.Single(await _webhook.TickAsync()).Streams);
    }

    [Fact]
    public async Task A_muted_episode_tells_no_one()
    {
        await Instance.SendAsync("PUT", "rule?name=repair", JsonContent.Create(new { stream = "a", mute = true }));

        Assert.Equal(2, (await Instance.IngestAsync(_webhook.Fault("a"), _webhook.Fault("b"))).Anomalies);

        Assert.Equal(["b"], Assert.Single(await _webhook.TickAsync()).Streams);
    }

    [Fact]
    public async Task Without_a_webhook_no_call_is_made()
    {
        _webhook.Restart(("Url", ""));

        Assert.Equal(1, (await Instance.IngestAsync(_webhook.Fault("a"))).Anomalies);

        Assert.Empty(await _webhook.TickAsync());
        Assert.DoesNotContain(Instance.Network.Calls, call => call.Target.StartsWith("idksnotices", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_post_keeps_its_id_and_body_over_retries_and_restarts_and_backs_off_to_under_a_minute()
    {
        Receiver.AnswerWith(500);
        await Instance.IngestAsync(_webhook.Fault("a"));
        await _webhook.TickAsync();

        foreach (var seconds in new[] { 2, 4, 8, 16, 32, 50, 50 })
        {
            _webhook.Restart();
            Assert.Empty(await _webhook.TickAsync(seconds - 1));
            Assert.Single(await _webhook.TickAsync(1));
        }

        Receiver.AnswerWith(202);
        await _webhook.TickAsync(50);

        Assert.Single(Receiver.Requests.Select(post => (post.Id, post.Body)).Distinct());
        Assert.Equal(9, Receiver.Requests.DistinctBy(post => post.Headers["webhook-signature"]).Count());
        Assert.Empty(await _webhook.StoredAsync());
        Assert.DoesNotContain(_webhook.Deployment.Instances.SelectMany(each => each.Recorder.Logs), log => log.Message.Contains("t0ken"));
    }

    [Fact]
    public async Task Retry_after_holds_back_every_post()
    {
        Receiver.AnswerWith(429, ("Retry-After", "300"));
        await Instance.IngestAsync(_webhook.Fault("a"));
        await _webhook.TickAsync();
        Receiver.AnswerWith(200);
        await Instance.IngestAsync(_webhook.Fault("b"));

        Assert.Empty(await _webhook.TickAsync(299));
        Assert.Equal(["a", "b"], (await _webhook.TickAsync(1)).SelectMany(post => post.Streams).Order());
    }

    [Fact]
    public async Task A_post_that_is_always_refused_blocks_no_other_and_is_given_up_aloud()
    {
        Receiver.Answer = (post, response) => Task.FromResult(response.StatusCode = post.Streams.Contains("a") ? 400 : 200);
        await Instance.IngestAsync(_webhook.Fault("a"));
        await _webhook.TickAsync();
        await Instance.IngestAsync(_webhook.Fault("b"));

        Assert.Equal(["b", "a"], (await _webhook.TickAsync()).SelectMany(post => post.Streams));
        await _webhook.TickAsync(TimeSpan.FromHours(71).TotalSeconds);
        Assert.Single(await _webhook.StoredAsync());
        await _webhook.TickAsync(3600);

        Assert.Empty(await _webhook.StoredAsync());
        Assert.Equal([0L, 0L, 4260L, 4320L], Instance.Recorder.Named("PostFailed").Select(log => (long)log.Properties["Minutes"]));
        Assert.Equal(Receiver.Requests[0].Id, Assert.Single(Instance.Recorder.Named("PostAbandoned")).Properties["Post"]);
    }

    [Fact]
    public async Task Mending_the_format_writes_a_refused_post_anew()
    {
        Receiver.AnswerWith(400);
        await Instance.IngestAsync(_webhook.Fault("a"));
        await _webhook.TickAsync();
        Receiver.AnswerWith(200);

        _webhook.Restart(("Format", "slack"), ("DashboardUrl", "https://example.com/plant"));

        var message = JsonNode.Parse(Assert.Single(await _webhook.TickAsync(1)).Body);
        Assert.Equal("<https://example.com/plant|Open the dashboard>", (string)message["blocks"].AsArray()[^1]["text"]["text"]);
        Assert.Empty(await _webhook.StoredAsync());
    }

    [Fact]
    public async Task A_notice_whose_episode_is_past_retention_is_dropped()
    {
        await Instance.IngestAsync(_webhook.Fault("a"));
        await _webhook.QueueAsync(new Notice("gone", "f7", 0.9, HubPartition.Start));

        Assert.Equal(["a"], Assert.Single(await _webhook.TickAsync()).Streams);
        Assert.Empty(await _webhook.StoredAsync());
    }
}
