using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class KeyTests(Chromium chromium)
{
    [Fact]
    public async Task Behind_keys_the_page_asks_for_one_and_sends_it_only_as_a_header()
    {
        await using var site = await Site.StartAsync();
        await site.SendAsync(Generated.Spiking("secret-pump", 10, []));
        await using var front = await KeyFront.StartAsync(site);
        await using var tab = await Tab.OpenAsync(chromium, new Uri(front.Address, "api/dashboard#stream=secret-pump"));

        await Expect(tab.Page.GetByLabel("Function key")).ToBeFocusedAsync();
        Assert.DoesNotContain("secret-pump", await tab.Page.ContentAsync());
        await tab.AssertAccessibleAsync();

        await EnterKeyAsync(tab, "wrong");
        await Expect(tab.Page.GetByText("That key was not accepted.")).ToBeVisibleAsync();

        await EnterKeyAsync(tab, $" {KeyFront.Key} ");
        await Expect(tab.Title).ToHaveTextAsync("secret-pump");

        await tab.Page.ReloadAsync();
        await tab.Button("Relearn…").ClickAsync();
        await tab.Button("Forget and relearn").ClickAsync();
        await Expect(tab.Tile("Readings")).ToContainTextAsync("00 features");

        Assert.All(tab.Requests, request => Assert.DoesNotContain("test_key", request.Url + request.PostData));
        Assert.DoesNotContain("test_key", tab.Page.Url + await tab.Page.Context.StorageStateAsync());

        await tab.Button("Forget key").ClickAsync();
        await Expect(tab.Title).ToHaveTextAsync("Enter the function key");
        Assert.Equal(0, await tab.Page.EvaluateAsync<int>("sessionStorage.length"));
    }

    private static async Task EnterKeyAsync(Tab tab, string key)
    {
        await tab.Page.GetByLabel("Function key").FillAsync(key);
        await tab.Page.Keyboard.PressAsync("Enter");
    }
}
