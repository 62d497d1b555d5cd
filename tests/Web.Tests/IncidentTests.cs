using IdkS.Telemetry;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class IncidentTests(Chromium chromium)
{
    private const string BandPlot = "the device against its peers";

    private static readonly Inverters Roof = new(6, Minutes: 620)
    {
        Prefix = Tab.Markup,
        Start = DateTime.UtcNow.AddHours(-12),
        Health = (one, minute) => one == 3 ? Inverters.Fading(minute, 400, 9999) : 1,
        Surge = (_, minute) => minute is >= 540 and < 545 ? -30 : 0,
    };

    [Fact]
    public async Task The_dashboard_opens_on_what_goes_on_plots_it_against_its_peers_and_takes_one_answer()
    {
        await using var site = await Site.StartAsync();
        await site.PutRuleAsync("north", new { group = Tab.Markup });
        await site.ReplayAsync(Roof.Readings());
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        var incidents = tab.Card("Incidents").GetByRole(AriaRole.Link);
        await Expect(incidents).ToContainTextAsync([$"{Tab.Markup}3: power read", "voltage fell on 6 devices together"]);

        await incidents.First.ClickAsync();
        await Expect(tab.Card("The device and its peers")).ToContainTextAsync("5 peers, brought to its size");
        Assert.NotEmpty(await tab.Plot(BandPlot).PatchesAsync("signal"));
        Assert.NotEmpty(await tab.Plot(BandPlot).PatchesAsync("implied"));
        await tab.AssertAccessibleAsync();

        await tab.Tile("Group").GetByRole(AriaRole.Link).ClickAsync();
        await Expect(tab.Title).ToHaveTextAsync($"Group {Tab.Markup}");
        await Expect(tab.Card("Devices over time").GetByRole(AriaRole.Button)).ToHaveTextAsync([$"{Tab.Markup}3"]);
        await tab.AssertAccessibleAsync();

        await incidents.Last.ClickAsync();
        await tab.Button("Acknowledge").ClickAsync();
        await Expect(tab.Card("Episodes").Locator(".pill.good")).ToHaveCountAsync(6);
    }

    [Fact]
    public async Task A_fault_that_has_lasted_a_week_is_shown_as_still_off()
    {
        await using var site = await Site.StartAsync();
        var (random, start) = (new Random(1), DateTime.UtcNow.AddHours(-600));
        await site.ReplayAsync([.. Enumerable.Range(0, 600).Select(hour =>
            new Reading("room", start.AddHours(hour), ["temperature"], [(hour < 400 ? 20 : 30) + random.NextDouble()]))]);
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        var incident = tab.Card("Incidents").GetByRole(AriaRole.Link);

        await Expect(incident).ToContainTextAsync("Still off");
        await incident.ClickAsync();

        await Expect(tab.Page.Locator(".outcome").First).ToContainTextAsync("Still off It lasted");
        await Expect(tab.Card("Episodes")).ToContainTextAsync("Still off");
        await tab.AssertAccessibleAsync();
    }

    [Fact]
    public async Task One_laggard_among_a_thousand_is_seen_and_opened()
    {
        await using var site = await Site.StartAsync();
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        var times = Enumerable.Range(0, 128).Select(cell => DateTime.UtcNow.AddMinutes(16 * (cell - 128))).ToList();
        var items = Enumerable.Range(0, 1000)
            .Select(one => new { id = $"d{one}", deviations = times.Select((_, cell) => one == 500 && cell >= 96 ? -2.0 : 0.1) });

        // Stands in for the group, because storing this many real streams takes minutes.
        await tab.Page.RouteAsync(
            "**/api/group?*", route =>
                route.FulfillAsync(new() { Json = new { streams = 1000, features = Array.Empty<string>(), times, items } }));
        await tab.Page.GotoAsync($"{site.Dashboard}#group=large");
        var map = tab.Page.GetByRole(AriaRole.Img, new() { Name = "Each device over time" });
        await Expect(tab.Button("d500")).ToBeVisibleAsync();

        var box = await map.BoundingBoxAsync();
        Assert.InRange(box.Height, 300, 600);
        Assert.InRange(Assert.Single(await map.PatchesAsync("signal")) / box.Width, 0.74, 0.76);
        await map.ClickAsync(new() { Position = new() { X = 0.9f * box.Width, Y = (box.Height / 2) + 1 } });
        await Expect(tab.Page).ToHaveURLAsync($"{site.Dashboard}#stream=d500");
    }

    [Fact]
    public async Task A_stream_is_retired_from_its_page()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync([.. Generated.Spiking("old", 5, []), .. Generated.Spiking("new", 5, [])]);
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        await tab.Card("Streams").GetByRole(AriaRole.Link, new() { Name = "old" }).ClickAsync();

        await tab.Button("Retire…").ClickAsync();
        await tab.SubmitAsync("Retire");

        await Expect(tab.Card("Streams").GetByRole(AriaRole.Link)).ToHaveTextAsync(["new"]);
    }

    [Fact]
    public async Task A_recurring_rule_is_typed_and_read_back_and_a_wrong_zone_is_named()
    {
        await using var site = await Site.StartAsync();
        await using var tab = await Tab.OpenAsync(chromium, new($"{site.Dashboard}#rules"));
        await tab.Button("Add a rule").ClickAsync();
        await tab.Field("Name").FillAsync("nights");
        await tab.Field("Group").FillAsync("north");
        await tab.Field("Only at certain hours").CheckAsync();
        await tab.Field("Sun").UncheckAsync();
        await tab.Field("Starts at").FillAsync("22:00");
        await tab.Field("Time zone").FillAsync("Berlin");
        await tab.Button("Save").ClickAsync();
        await Expect(tab.Dialog).ToContainTextAsync("'every.zone'");
        await tab.AssertAccessibleAsync();

        await tab.Field("Time zone").FillAsync("Europe/Berlin");
        await tab.SubmitAsync("Save");

        await Expect(tab.Card("All rules"))
            .ToContainTextAsync("every Mon, Tue, Wed, Thu, Fri, Sat from 22:00 to 00:00, Europe/Berlin time");
        await Expect(tab.Card("All rules")).ToContainTextAsync("In group north");
    }

    [Fact]
    public async Task The_report_has_the_incidents_the_band_and_the_group()
    {
        using var folder = new TempFolder();
        await File.WriteAllLinesAsync(folder.PathOf("roof.csv"), Inverters.Csv(Roof.Readings()));
        await IdksProcess.RunAsync("score", folder.PathOf("roof.csv"), "--report", folder.PathOf("report.html"));
        await using var tab = await Tab.OpenAsync(chromium, new(folder.PathOf("report.html")));

        await tab.Card("Incidents").GetByText("peers imply").ClickAsync();
        await Expect(tab.Tile("Incidents")).ToHaveTextAsync("2");
        Assert.NotEmpty(await tab.Plot(BandPlot).PatchesAsync("implied"));
        await Expect(tab.Card("Devices over time").GetByRole(AriaRole.Button)).ToHaveTextAsync([$"{Tab.Markup}3"]);
        await tab.AssertAccessibleAsync();

        await tab.Button("Show its stream").ClickAsync();
        await Expect(tab.Card("Cause")).ToContainTextAsync("where its 5 peers imply");
    }
}
