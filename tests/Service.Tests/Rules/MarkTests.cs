using System.Text.Json.Nodes;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Tests.Rules;

/// <summary>"This is normal", and its undoing.</summary>
public sealed class MarkTests : ServiceTest
{
    private const string Normal = """{"status":"normal"}""", Undo = """{"status":"open"}""";

    [Fact]
    public async Task A_gradual_fault_is_described_and_excused_as_far_as_it_went_and_no_further()
    {
        var streams = Enumerable.Range(0, 12).Select(number => (Name: $"s{number}", Noise: new Random(number))).ToList();
        IEnumerable<double> Climb(double top) => [.. Enumerable.Range(1, 60).Select(step => 2 + ((top - 2) * step / 60)), .. Calm(200)];
        Task<BatchCounts> SendAsync(IEnumerable<double> levels) => Instance.IngestAsync(
            from level in levels
            from stream in streams
            select Hub.Event(new JsonObject { ["deviceId"] = stream.Name, ["x"] = level + Noise(stream.Noise) }.ToJsonString()));

        await SendAsync([.. Calm(600), .. Climb(5)]);
        var episodes = await Instance.ListAsync("episodes");
        Assert.Equal(streams.Count, episodes.Count);
        Assert.All(episodes, episode => Assert.InRange((double)episode["features"][0]["value"], 4.6, 5.3));
        foreach (var episode in episodes)
        {
            await Instance.ReviewAsync(episode, Normal);
        }

        Assert.Equal(0, (await SendAsync([.. Calm(600), .. Climb(5)])).Anomalies);

        await SendAsync([.. Calm(600), .. Climb(12)]);
        Assert.Equal(streams.Count, (await Instance.ListAsync("episodes?status=open")).Count);

        static IEnumerable<double> Calm(int count) => Enumerable.Repeat(2.0, count);
        static double Noise(Random random) => 0.1 * Math.Sqrt(12) * (random.NextDouble() - 0.5);
    }

    [Fact]
    public async Task A_short_event_that_is_normal_does_not_excuse_one_that_stays()
    {
        await WarmUpAsync("a");
        await Instance.IngestAsync([.. Hot(10), .. Hub.Quiet("a", 300)]);
        await Instance.ReviewAsync(await OnlyAsync(), Normal);

        Assert.Equal(0, (await Instance.IngestAsync([.. Hot(10), .. Hub.Quiet("a", 3000)])).Anomalies);
        Assert.Equal(1, (await Instance.IngestAsync(Hot(200))).Anomalies);
    }

    [Fact]
    public async Task Undo_brings_back_a_fault_that_goes_on_with_its_incident_and_it_can_then_recover()
    {
        await WarmUpAsync("a");
        await SendAsync(Hot(50));
        var incident = $"incident?id={(await OnlyAsync())["incident"]}";
        await Instance.PutAsync(incident, Normal);
        await SendAsync(Hot(100));
        await AssertOutcomeAsync("answered");

        await Instance.PutAsync(incident, Undo);
        await Instance.PutAsync(incident, Undo);
        await SendAsync(Hot(1));
        await AssertOutcomeAsync(null);

        await SendAsync(Hub.Quiet("a", 100));
        await AssertOutcomeAsync("recovered");
    }

    [Fact]
    public async Task Undo_after_the_readings_are_back_gives_the_true_ending()
    {
        await WarmUpAsync("a");
        await SendAsync(Hot(50));
        await Instance.ReviewAsync(await OnlyAsync(), Normal);
        DeliveredEvent[] later = [.. Hot(30), .. Hub.Quiet("a", 100)];
        await SendAsync(later);

        await Instance.ReviewAsync(await OnlyAsync(), Undo);
        await Instance.WatchFleetAsync();

        await AssertOutcomeAsync("recovered");
        Assert.Equal(later[30].Position.EnqueuedAt, (DateTime)(await OnlyAsync())["resolvedAt"]);
    }

    private DeliveredEvent[] Hot(int count) => [.. Enumerable.Range(0, count).Select(_ => Hub.Spike("a", 40))];

    private async Task SendAsync(DeliveredEvent[] events)
    {
        await Instance.DeliverAsync(events);
        await Instance.WatchFleetAsync();
    }

    private async Task<JsonNode> OnlyAsync() => Assert.Single(await Instance.ListAsync("episodes"));

    private async Task AssertOutcomeAsync(string outcome)
    {
        Assert.Equal(outcome, (string)(await OnlyAsync())["outcome"]);
        Assert.Equal(outcome, (string)Assert.Single(await Instance.ListAsync("incidents"))["outcome"]);
    }
}
