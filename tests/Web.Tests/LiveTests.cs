using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class LiveTests(Chromium chromium)
{
    /// <summary>Counts requests and those under way, so that the clock can wait for each answer.</summary>
    private const string CountRequests = """
        () => {
          const send = fetch;
          Object.assign(window, { sent: 0, pending: 0 });
          window.fetch = async (...request) => {
            window.sent++;
            window.pending++;
            const body = await (await send(...request)).json();
            window.pending--;
            return { ok: true, json: async () => body };
          };
        }
        """;

    [Fact]
    public async Task An_unattended_page_asks_less_often_and_catches_up_when_touched()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("first", 10, []));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        await Expect(tab.Tile("Streams")).ToContainTextAsync("1");
        await tab.Page.EvaluateAsync(CountRequests);
        await tab.Page.Clock.PauseAtAsync(DateTime.UtcNow.AddSeconds(10));

        Assert.InRange(await RequestsInAsync(tab, seconds: 30), 15, 24);
        await RequestsInAsync(tab, seconds: 30);
        Assert.InRange(await RequestsInAsync(tab, seconds: 360), 36, 48);

        await site.SendAsync(Generated.Spiking("second", 10, []));
        await tab.Page.Mouse.MoveAsync(10, 10);
        await RequestsInAsync(tab, seconds: 5);
        await Expect(tab.Card("Streams")).ToContainTextAsync("second");
    }

    [Fact]
    public async Task A_stream_with_no_news_costs_two_requests_a_refresh()
    {
        await using var site = await Site.StartAsync();
        await site.PutRuleAsync("cap", new { limits = new[] { new { feature = "vibration", max = 60 } } });
        await site.SendAsync(Generated.Spiking("pump", 600, [500]));
        await using var tab = await Tab.OpenAsync(chromium, site.StreamPage("pump"));
        await Expect(tab.Card("Rules in force")).ToBeVisibleAsync();
        await tab.Page.EvaluateAsync(CountRequests);
        await tab.Page.Clock.PauseAtAsync(DateTime.UtcNow.AddSeconds(10));

        Assert.InRange(await RequestsInAsync(tab, seconds: 30), 10, 14);
    }

    [Fact]
    public async Task A_stalled_partition_and_a_stopped_watch_are_shown()
    {
        await using var site = await Site.StartAsync();
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        await Expect(tab.Title).ToHaveTextAsync("No events yet");
        await Expect(tab.Page.Locator(".banner")).ToHaveCountAsync(0);
        var checkedAt = DateTime.UtcNow.AddHours(-1);
        var moving = new { id = "0", stalled = false, waiting = 1500, waitingSince = checkedAt.AddHours(-1) };
        await tab.Page.RouteAsync("**/api/partitions?*", route =>
            route.FulfillAsync(new() { Json = new { checkedAt, items = new[] { moving, moving with { id = "3", stalled = true } } } }));

        await tab.Page.ReloadAsync();

        await Expect(tab.Page.Locator(".banner"))
            .ToContainTextAsync(["Partition 3 has stalled. 1,500 events are waiting.", "Partitions are not being checked."]);
        await tab.AssertAccessibleAsync();
    }

    private static async Task<int> RequestsInAsync(Tab tab, int seconds)
    {
        await tab.Page.EvaluateAsync("window.sent = 0");
        for (var passed = 0; passed < seconds; passed += 5)
        {
            await tab.Page.Clock.RunForAsync(5000);
            while (await tab.Page.EvaluateAsync<int>("window.pending") > 0)
            {
                await Task.Delay(5);
            }
        }

        return await tab.Page.EvaluateAsync<int>("window.sent");
    }
}
