using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class RejectsTests(Chromium chromium)
{
    [Fact]
    public async Task Rejects_are_listed_with_reasons_in_pages_and_a_long_body_downloads_whole()
    {
        await using var site = await Site.StartAsync();
        var longBody = $"{{\"cut\":\"{new string('x', 5000)}";
        await site.PostAsync(Encoding.UTF8.GetBytes(longBody));
        var lines = string.Join('\n', Enumerable.Range(1, 20).Select(number => $"not json {number}"));
        await site.PostAsync(Encoding.UTF8.GetBytes(lines), "application/x-ndjson");
        await using var tab = await Tab.OpenAsync(chromium, site.Dashboard);

        await Expect(tab.Title).ToHaveTextAsync("No readings yet");
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "See why" }).ClickAsync();
        var rejects = tab.Page.GetByRole(AriaRole.Listitem);
        await Expect(rejects).ToHaveCountAsync(20);
        await Expect(rejects.First.Locator("strong")).ToContainTextAsync("JSON");
        await Expect(rejects.First.Locator("pre")).ToHaveTextAsync("not json 20");

        await tab.Button("Older").ClickAsync();
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Button("Download the body").ClickAsync());
        Assert.Equal(longBody, await File.ReadAllTextAsync(await download.PathAsync()));
    }
}
