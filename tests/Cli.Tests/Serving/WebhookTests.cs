using IdkS.Cli.Serving;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Tests.Serving;

public sealed class WebhookTests
{
    [Fact]
    public async Task A_server_posts_by_itself_with_a_link_to_its_dashboard_and_the_next_finishes_a_stalled_post()
    {
        await using var receiver = await WebhookReceiver.StartAsync();
        var options = new ServerOptions
        {
            Storage = await TestStorage.NewAccountAsync(),
            LogLevel = LogLevel.None,
            Settings = new Dictionary<string, string?> { ["IdkS:Webhook:Url"] = receiver.Url, ["IdkS:Webhook:Format"] = "slack" },
        };
        receiver.Stall();
        await using (var server = await LocalServer.StartAsync(options))
        {
            using var http = new HttpClient { BaseAddress = server.Address };
            using var events = new ByteArrayContent(PumpEvents.Generate(pumps: 1, readings: 350, spikes: 350).AsLines());
            events.Headers.ContentType = new("application/x-ndjson");
            (await http.PostAsync("api/events", events)).EnsureSuccessStatusCode();
            await receiver.ArrivalAsync();
            Assert.Contains($"{server.Dashboard}#incident=", receiver.Requests[0].Body);
        }

        receiver.AnswerWith(200);
        await using var next = await LocalServer.StartAsync(options);
        await receiver.ArrivalAsync();

        Assert.Single(receiver.Requests.Select(post => (post.Id, post.Body)).Distinct());
    }
}
