using IdkS.Telemetry;
using IdkS.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class RelationTests(Chromium chromium)
{
    private static readonly Reading[] Readings = Generated.Fan("fan", 1600, slow: 1200..1400);

    [Fact]
    public async Task The_dashboard_draws_what_is_implied_and_says_when_the_fault_is_over()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Readings[..1300]);
        await site.SendAsync(Generated.Spiking("pump", 600, [500]));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        await Expect(tab.Tile("Going on")).ToHaveTextAsync("1of those");

        await tab.Page.GetByLabel("Status").SelectOptionAsync(new SelectOptionValue { Label = "Going on" });
        var episodes = tab.Card("Recent episodes").GetByRole(AriaRole.Link);
        await Expect(episodes).ToHaveCountAsync(1);
        await episodes.ClickAsync();

        await Expect(tab.Card("Cause")).ToContainTextAsync("where the other readings imply about");
        await Expect(tab.Card("Cause")).ToContainTextAsync("not ordinary again yet");
        Assert.NotEmpty(await tab.Plot("speed").PatchesAsync("implied"));
        Assert.Empty(await tab.Plot("duty").PatchesAsync("implied"));
        await tab.AssertAccessibleAsync();

        await site.SendAsync(Readings[1300..]);
        await tab.RefreshAsync();
        await Expect(tab.Card("Cause")).ToContainTextAsync("Over since");
    }

    [Fact]
    public async Task The_report_draws_what_is_implied()
    {
        using var folder = new TempFolder();
        await File.WriteAllLinesAsync(
            folder.PathOf("fan.csv"), ["duty,speed", .. Readings.Select(reading => string.Join(',', reading.Values))]);
        await IdksProcess.RunAsync(IdksProcess.Command("score", folder.PathOf("fan.csv"), "--report", folder.PathOf("report.html")));

        await using var tab = await Tab.OpenAsync(chromium, new(folder.PathOf("report.html")));

        await Expect(tab.Card("Cause")).ToContainTextAsync("where the other readings imply about");
        Assert.NotEmpty(await tab.Plot("speed").PatchesAsync("implied"));
    }
}
