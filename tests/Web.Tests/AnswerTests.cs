using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class AnswerTests(Chromium chromium)
{
    [Fact]
    public async Task An_episode_is_acknowledged_in_the_fleet_and_found_by_its_status()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("first", 600, [500]));
        await site.SendAsync(Generated.Spiking("second", 600, [500]));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        var episodes = tab.Card("Recent episodes").GetByRole(AriaRole.Link);

        await tab.Button("Acknowledge the episode of first").ClickAsync();

        await Expect(episodes.Last).ToContainTextAsync("Acknowledged");
        await Expect(tab.Button("Acknowledge the episode of first")).ToBeFocusedAsync();
        await tab.Page.GetByLabel("Status").SelectOptionAsync("Open");
        await Expect(episodes.Locator("strong")).ToHaveTextAsync(["second"]);
        Assert.Equal("first", (string)(await site.GetAsync("episodes?status=acknowledged"))["items"].AsArray().Single()["stream"]);
    }

    [Fact]
    public async Task An_operator_is_told_when_an_earlier_normal_has_to_make_room()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("pump", 600, [500]));
        await using var tab = await Tab.OpenAsync(chromium, site.StreamPage("pump"));
        await tab.Page.RouteAsync("**/api/episode?*", async route =>
        {
            var answer = JsonNode.Parse(await (await route.FetchAsync()).TextAsync());
            answer["displaced"] = new JsonArray("newer", "oldest");
            await route.FulfillAsync(new() { Json = answer });
        });

        await tab.Button("This is normal").ClickAsync();

        await Expect(tab.Card("Cause")).ToContainTextAsync("what was normal in 2 earlier episodes can alarm again");
        await Expect(tab.Card("Cause").GetByText("See the oldest")).ToHaveAttributeAsync("href", "#stream=pump&episode=oldest");
    }

    [Fact]
    public async Task Normal_is_undone_though_the_filter_hides_it_and_a_note_stays_with_its_episode()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("pump", 600, [500]));
        await using var tab = await Tab.OpenAsync(chromium, site.StreamPage("pump"));
        await tab.Page.GetByLabel("Status").SelectOptionAsync("Open");

        await tab.Button("This is normal").ClickAsync();
        await Expect(tab.Card("Episodes")).ToContainTextAsync("No episodes");
        await Expect(tab.Card("Cause")).ToContainTextAsync("More of the same stays quiet");
        await site.SendAsync(Generated.Spiking("pump", 400, [300]));
        await tab.RefreshAsync();
        await Expect(tab.Tile("Readings")).ToContainTextAsync("1,000");
        Assert.Single(await tab.Plot("the score").PatchesAsync("alarm"));

        await tab.Button("Undo").ClickAsync();
        await Expect(tab.Card("Episodes").GetByRole(AriaRole.Link)).ToHaveCountAsync(1);

        await tab.Page.GotoAsync(site.StreamPage("pump").AbsoluteUri);
        await tab.Button("Note…").ClickAsync();
        await tab.Field("What was found").FillAsync(Tab.Markup);
        await site.SendAsync(Generated.Spiking("pump", 400, [300]));
        await tab.RefreshAsync();
        await Expect(tab.Card("Cause")).ToContainTextAsync("Reading 1,300");
        await tab.SubmitAsync("Save");

        await Expect(tab.Card("Cause")).ToContainTextAsync("Reading 500");
        await Expect(tab.Card("Cause").Locator("blockquote")).ToHaveTextAsync(Tab.Markup);
        await Expect(tab.Card("Episodes").GetByRole(AriaRole.Link).Last).ToContainTextAsync(Tab.Markup);
        await tab.AssertAccessibleAsync();
    }
}
