using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class RulesTests(Chromium chromium)
{
    [Fact]
    public async Task A_rule_is_added_with_every_field_saved_again_unchanged_and_deleted()
    {
        await using var site = await Site.StartAsync();
        await using var tab = await Tab.OpenAsync(chromium, new($"{site.Dashboard}#rules"), new() { TimezoneId = "Etc/GMT-2" });
        await tab.Button("Add a rule").ClickAsync();
        await tab.Field("Name").FillAsync("north");
        await tab.Field("Applies to").SelectOptionAsync("Some streams");
        await tab.Field("Ids that start with").FillAsync("plant/north/");
        await tab.Field("From").FillAsync("2026-01-05T08:00");
        await tab.Field("Until").FillAsync("2026-01-05T12:00");
        await tab.Field("Mute").SelectOptionAsync("Not muted");
        await tab.Field("Learning").SelectOptionAsync("Do not learn");
        await tab.Field("Sensitivity").SelectOptionAsync("Low");
        await tab.Field("Silent after").FillAsync("15");
        await AddRowAsync(tab, "Add a minimum deviation", "humidity", "0.5");
        await AddRowAsync(tab, "Add a feature to ignore", "rssi, dBm");
        await AddRowAsync(tab, "Add a limit", "temperature", "9", "8");

        await tab.Button("Save").ClickAsync();
        await Expect(tab.Dialog.GetByRole(AriaRole.Alert)).ToContainTextAsync("limits");
        await tab.Field("At least").FillAsync("0");
        await tab.SubmitAsync("Save");

        const string Expected = """
            {"name":"north","prefix":"plant/north/","from":"2026-01-05T06:00:00Z","until":"2026-01-05T10:00:00Z",
             "mute":false,"learn":false,"sensitivity":"low","ignore":["rssi, dBm"],"silentAfterSeconds":900,
             "limits":[{"feature":"temperature","min":0,"max":8}],"minimumDeviations":[{"feature":"humidity","value":0.5}]}
            """;
        await AssertStoredAsync(site, Expected);
        await Expect(tab.Card("All rules").Locator(".effects li")).ToHaveTextAsync(
        [
            "Not muted", "Does not learn", "Sensitivity low", "Silent after 15 minutes", "temperature from 0 to 8",
            "humidity must deviate by 0.5", "Ignores rssi, dBm",
        ]);

        await tab.Button("Edit north").ClickAsync();
        await tab.SubmitAsync("Save");
        await AssertStoredAsync(site, Expected);

        await tab.Button("Delete north").ClickAsync();
        await tab.SubmitAsync("Delete");
        await Expect(tab.Card("All rules")).ToContainTextAsync("No rules");
    }

    [Fact]
    public async Task Another_operators_change_is_shown_before_it_is_replaced_and_nothing_typed_is_lost()
    {
        await using var site = await Site.StartAsync();
        await site.PutRuleAsync("shared", new { mute = true });
        await using var tab = await Tab.OpenAsync(chromium, new($"{site.Dashboard}#rules"));
        var warning = tab.Dialog.GetByRole(AriaRole.Alert);

        await tab.Button("Edit shared").ClickAsync();
        await tab.Field("Sensitivity").SelectOptionAsync("High");
        await site.PutRuleAsync("shared", new { learn = false });
        await tab.Button("Save").ClickAsync();
        await Expect(warning).ToContainTextAsync("Someone else has changed this rule. It now says:All streamsDoes not learn");
        await AssertStoredAsync(site, """{"name":"shared","learn":false}""");
        await tab.AssertAccessibleAsync();
        await tab.SubmitAsync("Save");
        await AssertStoredAsync(site, """{"name":"shared","mute":true,"sensitivity":"high"}""");

        await tab.Button("Add a rule").ClickAsync();
        await tab.Field("Name").FillAsync("shared");
        await tab.Button("Save").ClickAsync();
        await Expect(warning).ToContainTextAsync("A rule has this name already");
        await tab.Button("Cancel").ClickAsync();

        await tab.Button("Delete shared").ClickAsync();
        await site.PutRuleAsync("shared", new { learn = false });
        await tab.Button("Delete").ClickAsync();
        await Expect(warning).ToContainTextAsync("Someone else has changed");
        await AssertStoredAsync(site, """{"name":"shared","learn":false}""");
    }

    [Fact]
    public async Task A_stream_is_muted_and_given_a_limit_from_its_page()
    {
        var id = $"plant/{new string('x', 250)}";
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking(id, 10, []));
        await using var tab = await Tab.OpenAsync(chromium, site.StreamPage(id));

        await tab.Button("Set a limit…").ClickAsync();
        await tab.Field("Feature").FillAsync("vibration");
        await tab.Field("At most").FillAsync("8");
        await tab.SubmitAsync("Save");
        await tab.Button("Mute…").ClickAsync();
        await tab.SubmitAsync("Mute");
        await site.SendAsync(Generated.Spiking(id, 10, [5]));
        await tab.RefreshAsync();

        await Expect(tab.Card("Episodes").Locator(".marks")).ToHaveTextAsync("Going onMuted");
        await Expect(tab.Card("Cause").GetByRole(AriaRole.Columnheader)).ToContainTextAsync(["Limit"]);
        await Expect(tab.Button("This is normal")).ToHaveCountAsync(0);
        await Expect(tab.Page.Locator(".plots-key")).ToContainTextAsync("Muted");
        Assert.NotEmpty(await tab.Plot("vibration").PatchesAsync("limit"));

        await tab.Button("Change the limit…").ClickAsync();
        await tab.Field("At most").FillAsync("60");
        await tab.SubmitAsync("Save");
        await tab.Button("Unmute…").ClickAsync();
        await tab.SubmitAsync("Delete");
        await Expect(tab.Card("Rules in force").Locator(".effects li")).ToHaveTextAsync(["vibration at most 60"]);
    }

    [Fact]
    public async Task A_reading_that_was_not_learnt_is_not_marked_on_the_one_that_took_its_number()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("pump", 600, []), ago: TimeSpan.FromSeconds(2));
        await site.PutRuleAsync("test run", new { learn = false, limits = new[] { new { feature = "vibration", max = 8 } } });
        await site.SendAsync(Generated.Spiking("pump", 1, [1]));
        await site.PutRuleAsync("test run", new { });
        await site.SendAsync(Generated.Spiking("pump", 50, []));
        await using var tab = await Tab.OpenAsync(chromium, site.StreamPage("pump"));

        await Expect(tab.Card("Cause")).ToContainTextAsync("a rule kept it from being learnt");
        Assert.Empty(await tab.Plot("vibration").PatchesAsync("alarm"));
    }

    private static async Task AddRowAsync(Tab tab, string button, params string[] cells)
    {
        await tab.Button(button).ClickAsync();
        foreach (var cell in cells)
        {
            await tab.Page.Keyboard.InsertTextAsync(cell);
            await tab.Page.Keyboard.PressAsync("Tab");
        }
    }

    private static async Task AssertStoredAsync(Site site, string expected)
    {
        var rule = (await site.GetAsync("rules"))["items"].AsArray().Single().AsObject();
        rule.Remove("etag");
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), rule), $"The rule is {rule}");
    }
}
