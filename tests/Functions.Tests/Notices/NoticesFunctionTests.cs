using System.Text.Json.Nodes;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Functions.Tests.Notices;

public sealed class NoticesFunctionTests
{
    [Fact]
    public async Task The_timer_posts_what_ingestion_has_queued_with_a_link_to_the_app()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        await using var host = await FunctionsHost.StartAsync(
            await TestStorage.NewAccountAsync(),
            ("IdkS__Webhook__Url", receiver.Url),
            ("IdkS__Webhook__Format", "teams"),
            ("WEBSITE_HOSTNAME", "plant.example.net"));
        await host.DeliverAsync(PumpEvents.Generate(pumps: 2, readings: 350, spikes: 350));
        Assert.Empty(receiver.Requests);

        // An incident that has only just spread waits a moment for more.
        for (var ticks = 0; receiver.Requests.Count == 0 && ticks < 100; ticks++)
        {
            await Task.Delay(200, TestContext.Current.CancellationToken);
            await host.FireTimerAsync("Notices");
        }

        await host.FireTimerAsync("Notices");

        var card = JsonNode.Parse(Assert.Single(receiver.Requests).Body)!["attachments"]![0]!["content"]!;
        Assert.Equal("IDK-S: 1 new or worse incident", (string?)card["body"]![0]!["text"]);
        Assert.Equal("https://plant.example.net/api/dashboard", (string?)card["actions"]![0]!["url"]);
    }
}
