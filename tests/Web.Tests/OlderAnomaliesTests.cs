using System.Globalization;
using System.Web;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class OlderAnomaliesTests(Chromium chromium)
{
    private const int Anomalies = 600;

    private static readonly DateTime Start = DateTime.UtcNow.AddHours(-1);

    [Fact]
    public async Task Anomalies_beyond_the_first_load_are_fetched_on_request_and_by_link()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("group", 1, []));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        await tab.Page.RouteAsync("**/api/anomalies?*", route => route.FulfillAsync(new() { Json = AnomalyPage(route.Request.Url) }));
        await tab.Page.ReloadAsync();
        await Expect(tab.Tile("Episodes")).ToContainTextAsync("5+");

        await tab.Button("Load older").ClickAsync();
        await Expect(tab.Tile("Episodes")).ToHaveTextAsync("6last 24 hours");

        await tab.Card("Recent episodes").GetByRole(AriaRole.Link, new() { Name = "group · device-0" }).ClickAsync();
        await Expect(tab.Card("Cause")).ToContainTextAsync("Reading 1 · device-0");
    }

    /// <summary>Six episodes, newest first. As in Table storage, the first page is empty and still has a successor.</summary>
    private static object AnomalyPage(string url)
    {
        var query = HttpUtility.ParseQueryString(new Uri(url).Query);
        if (query["cursor"] is null)
        {
            return new { items = Array.Empty<object>(), next = "0" };
        }

        var (skip, limit) = (int.Parse(query["cursor"], null), int.Parse(query["limit"], null));
        var until = query["until"] is { } text ? DateTimeOffset.Parse(text, CultureInfo.InvariantCulture) : DateTimeOffset.MaxValue;
        var anomalies = Enumerable.Range(0, Anomalies).Reverse().Where(index => Start.AddSeconds(index) < until).Select(index => new
        {
            id = $"a{index}",
            episode = $"a{index / 100 * 100}",
            stream = "group",
            device = $"device-{index / 100}",
            reading = index + 1,
            time = Start.AddSeconds(index),
            receivedAt = Start.AddSeconds(index),
            severity = 0.5,
            features = new[] { new { name = "vibration", value = 9, expected = 2, share = 1 } },
        }).ToList();
        return new { items = anomalies.Skip(skip).Take(limit), next = skip + limit < anomalies.Count ? $"{skip + limit}" : null };
    }
}
