using System.Net;
using System.Text.Json.Nodes;
using IdkS.Service.Streams.Events;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

public sealed class EpisodeEndTests : ServiceTest
{
    [Fact]
    public async Task A_fault_goes_on_until_the_readings_are_back_and_is_a_new_episode_when_it_returns()
    {
        await WarmUpAsync("a", "b");
        await Instance.IngestAsync(Hot(200));
        var episode = Assert.Single(await Instance.ListAsync("episodes?ongoing=true"));
        Assert.Null(episode["resolvedAt"]);
        await Instance.ReviewAsync(episode, """{"status":"acknowledged"}""");

        var back = Hub.Quiet("a", 150);
        await Instance.IngestAsync(back[..5]);
        Assert.Single(await Instance.ListAsync("episodes?ongoing=true&status=acknowledged"));
        await CommitAndCrashAsync(back[5..]);
        await Deployment.Start().IngestAsync(back[5..]);

        episode = Assert.Single(await Instance.ListAsync("episodes"));
        Assert.Equal((back[0].Position.EnqueuedAt, "acknowledged", false), (ResolvedAt(episode), (string)episode["status"], (bool)episode["accepted"]));
        Assert.Empty(await Instance.ListAsync("episodes?ongoing=true"));

        await Instance.IngestAsync(Hot(5));
        Assert.Equal([true, false], (await Instance.ListAsync("episodes?stream=a")).Field<bool>("ongoing"));
    }

    [Fact]
    public async Task Another_feature_has_an_episode_of_its_own_while_the_first_goes_on()
    {
        await WarmUpAsync("a");
        await Instance.PutAsync("rule?name=r", """{"limits":[{"feature":"door","max":0}]}""");
        await Instance.IngestAsync([.. Hot(50), Door(1), .. Hot(20), .. Enumerable.Range(0, 50).Select(_ => Door(0))]);

        Assert.Equal(["limit false", "value true"], (await Instance.ListAsync("episodes")).Select(episode => $"{episode["kind"]} {episode["ongoing"]}"));
    }

    [Fact]
    public async Task A_limit_that_flaps_is_one_episode_which_ends_at_its_last_return()
    {
        await Instance.PutAsync("rule?name=r", """{"limits":[{"feature":"door","max":0}]}""");
        var events = Enumerable.Range(0, 400).Select(index => Door(index < 300 && index % 30 < 3 ? 1 : 0)).ToArray();

        await Instance.IngestAsync(events);

        var episode = Assert.Single(await Instance.ListAsync("episodes"));
        Assert.Equal((10, events[273].Position.EnqueuedAt), ((int)episode["anomalies"], ResolvedAt(episode)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_operator_ends_an_episode_by_relearning_or_by_calling_it_normal(bool relearn)
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync(Hot(20));

        var episode = Assert.Single(await Instance.ListAsync("episodes?ongoing=true"));
        await (relearn ? Instance.SendAsync("DELETE", "stream?id=a") : (Task)Instance.ReviewAsync(episode, """{"status":"normal"}"""));

        Assert.NotNull(Assert.Single(await Instance.ListAsync("episodes"))["resolvedAt"]);
    }

    [Fact]
    public async Task The_window_gives_what_the_features_imply_only_when_asked()
    {
        await WarmUpAsync("a");

        Assert.Null((await Instance.GetAsync("stream/window?id=a"))["features"][1]["implied"]);
        var temperature = (await Instance.GetAsync("stream/window?id=a&implied=true"))["features"][1];
        Assert.Equal(temperature["values"].AsArray().Count, temperature["implied"].AsArray().Count);
        Assert.All(temperature["implied"].AsArray(), implied => Assert.InRange((double)implied, 67, 73));
        Assert.Contains("implied", await Instance.SendAsync("GET", "stream/window?id=a&implied=1").ProblemAsync(HttpStatusCode.BadRequest));
    }

    private static DateTime ResolvedAt(JsonNode episode) => (DateTime)episode["resolvedAt"];

    private DeliveredEvent[] Hot(int count) => [.. Enumerable.Range(0, count).Select(_ => Hub.Spike("a", 40))];

    private DeliveredEvent Door(int value) => Hub.Event($$"""{"deviceId":"a","door":{{value}}}""");
}
