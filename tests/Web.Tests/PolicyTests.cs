using Xunit.Sdk;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class PolicyTests(Chromium chromium)
{
    [Fact]
    public async Task The_policy_names_only_hashes_and_stops_markup_that_the_page_did_not_ship()
    {
        await using var site = await Site.StartAsync();
        var tab = await Tab.OpenAsync(chromium, site.Dashboard);
        var policy = await (await tab.Page.ReloadAsync()).HeaderValueAsync("content-security-policy");
        await Expect(tab.Title).ToHaveTextAsync("No events yet");

        Assert.Matches("^default-src 'none'; script-src( 'sha256-[^']+')+; style-src 'sha256-[^']+';.* frame-ancestors 'none'$", policy);
        await tab.Page.EvaluateAsync(
            "document.head.append(Object.assign(document.createElement('style'), { textContent: 'h1 { display: none }' }))");
        await Expect(tab.Title).ToBeVisibleAsync();
        await Assert.ThrowsAnyAsync<Exception>(() => tab.Page.EvaluateAsync("markup => document.body.innerHTML = markup", Tab.Markup));

        // This also shows that a violation would fail every other browser test.
        var report = await Assert.ThrowsAsync<EmptyException>(() => tab.DisposeAsync().AsTask());
        Assert.Contains("Violates", report.Message);
    }
}
