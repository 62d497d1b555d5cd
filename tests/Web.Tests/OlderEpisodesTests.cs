using System.Collections.Concurrent;
using System.Globalization;
using System.Web;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class OlderEpisodesTests(Chromium chromium)
{
    private const int Episodes = 300;
    private const int AnomaliesEach = 4;

    private static readonly DateTime Start = DateTime.UtcNow.AddHours(-1);

    [Fact]
    public async Task What_lies_beyond_the_first_load_is_fetched_on_request_and_by_either_link()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("group", 1, []));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        await tab.Page.RouteAsync("**/api/anomalies?*", route => ListAsync(route, step: 1));
        await tab.Page.RouteAsync("**/api/episodes?*", route => ListAsync(route, step: AnomaliesEach));
        await tab.Page.RouteAsync("**/api/episode?*id=a*", route =>
            route.FulfillAsync(new() { Json = Item(int.Parse(route.Request.Url.Split("id=a")[1], null)) }));
        await tab.Page.ReloadAsync();
        await Expect(tab.Tile("Episodes")).ToContainTextAsync("200+");

        await tab.Button("Load older").ClickAsync();
        await Expect(tab.Tile("Episodes")).ToHaveTextAsync("300last 24 hours");

        await tab.Page.GotoAsync($"{site.StreamPage("group")}&episode=a4");
        await Expect(tab.Card("Cause")).ToContainTextAsync("Reading 5 · device-1");
        await Expect(tab.Card("Cause")).ToContainTextAsync("1 of 4");

        await tab.Page.GotoAsync($"{site.StreamPage("group")}&anomaly=a2&at={Start.AddSeconds(2):O}");
        await Expect(tab.Card("Cause")).ToContainTextAsync("Reading 3 · device-0");
        await Expect(tab.Card("Cause")).ToContainTextAsync("3 of 4");

        await tab.Page.GotoAsync($"{site.StreamPage("group")}&episode=gone");
        await Expect(tab.Card("Cause")).ToContainTextAsync("was not found");
    }

    [Fact]
    public async Task A_search_of_all_time_stops_goes_on_from_its_cursor_and_is_not_repeated_at_each_refresh()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("pump", 600, [500]));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        var (list, cursors) = (tab.Card("Recent episodes"), new ConcurrentQueue<string>());
        await tab.Page.RouteAsync(url => url.Contains("status=normal") && !url.Contains("since="), route =>
        {
            cursors.Enqueue(HttpUtility.ParseQueryString(new Uri(route.Request.Url).Query)["cursor"]);
            return route.FulfillAsync(new() { Json = new { items = Array.Empty<int>(), next = $"{cursors.Count}" } });
        });
        await tab.Page.GetByLabel("Status").SelectOptionAsync("Normal");
        await tab.Page.GetByLabel("Period").SelectOptionAsync("All time");
        await Expect(list).ToContainTextAsync("There are older ones to search");

        await tab.Page.RunAndWaitForResponseAsync(() => tab.Button("Load older").ClickAsync(), "**/*cursor=3*");
        await site.PutAsync($"episode?stream=pump&id={(await site.GetAsync("episodes"))["items"][0]["id"]}", new { status = "normal" });
        await tab.RefreshAsync();

        await Expect(list.GetByRole(AriaRole.Link)).ToContainTextAsync("pump");
        Assert.Equal([null, "1", "2", "3"], cursors);
    }

    /// <summary>An anomaly, with the fields of the episode that it would be the first and most severe of.</summary>
    private static object Item(int index) => new
    {
        id = $"a{index}",
        episode = $"a{index - (index % AnomaliesEach)}",
        stream = "group",
        device = $"device-{index / AnomaliesEach}",
        reading = index + 1,
        time = Start.AddSeconds(index),
        receivedAt = Start.AddSeconds(index),
        severity = 0.5,
        features = new[] { new { name = "vibration", value = 9, expected = 2, share = 1 } },
        startedAt = Start.AddSeconds(index),
        lastAt = Start.AddSeconds(index + AnomaliesEach - 1),
        anomalies = AnomaliesEach,
        status = "open",
    };

    /// <summary>Newest first. As in Table storage, the first page is empty and still has a successor.</summary>
    private static Task ListAsync(IRoute route, int step)
    {
        var query = HttpUtility.ParseQueryString(new Uri(route.Request.Url).Query);
        var (skip, limit) = query["cursor"] is { } cursor ? (int.Parse(cursor, null), int.Parse(query["limit"], null)) : (0, 0);
        var all = Enumerable.Range(0, Episodes * AnomaliesEach).Reverse()
            .Where(index => index % step == 0 && !(Start.AddSeconds(index) >= Time("until") || Start.AddSeconds(index) < Time("since")))
            .ToList();
        var next = skip + limit < all.Count ? $"{skip + limit}" : null;
        return route.FulfillAsync(new() { Json = new { items = all.Skip(skip).Take(limit).Select(Item), next } });

        DateTimeOffset? Time(string name) => query[name] is { } text ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture) : null;
    }
}
