using Microsoft.Playwright;

namespace IdkS.Web.Tests;

/// <summary>One headless browser for all browser tests.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright _playwright;

    public IBrowser Browser { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(Tab.PatienceMilliseconds);
        _playwright = await Playwright.CreateAsync();
        Browser = await InstalledBrowser.LaunchAsync(_playwright);
    }

    public async ValueTask DisposeAsync()
    {
        if (Browser is not null)
        {
            await Browser.DisposeAsync();
        }

        _playwright?.Dispose();
    }
}

[CollectionDefinition]
public sealed class InBrowser : ICollectionFixture<Chromium>;
