using System.Text.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class MixedStreamTests(Chromium chromium)
{
    [Fact]
    public async Task A_stream_that_mixes_devices_is_marked_and_its_page_names_the_field_and_the_setting()
    {
        const string Field = "<b>room</b>";
        await using var site = await Site.StartAsync();
        await site.PostAsync(JsonSerializer.SerializeToUtf8Bytes(Enumerable.Range(0, 200).Select(i => new Dictionary<string, object>
        {
            ["deviceId"] = i < 100 ? "gateway" : "pump",
            [Field] = i < 100 && i % 2 == 0 ? "attic" : "cellar",
            ["heat"] = (i % 2 * 50) + (i % 7),
        })));
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);

        await Expect(tab.Page.GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(["gateway Seems mixed", "pump"]);
        await tab.AssertAccessibleAsync();

        await tab.Page.GetByRole(AriaRole.Rowheader).GetByRole(AriaRole.Link, new() { Name = "gateway" }).ClickAsync();
        await Expect(tab.Page.Locator(".notice")).ToContainTextAsync($"Set IdkS__Telemetry__StreamPath to {Field}");
        await tab.AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_stream_whose_feature_was_split_says_so()
    {
        await using var site = await Site.StartAsync();
        await site.PostAsync(JsonSerializer.SerializeToUtf8Bytes(
            Enumerable.Range(0, 49).Select(i => new { deviceId = "a", ts = 1_773_475_200 + i, name = "boiler", value = i % 7 })));
        await site.PostAsync("""{"deviceId":"a","ts":1773475248,"name":"chiller","value":9}"""u8.ToArray());
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);

        await tab.Page.GetByRole(AriaRole.Rowheader).GetByRole(AriaRole.Link).ClickAsync();

        await Expect(tab.Page.Locator(".notice")).ToContainTextAsync("The feature value held several");
    }
}
