using Microsoft.Playwright;

namespace IdkS.Web.Tests;

/// <summary>One headless browser for all browser tests: the one that <c>IDKS_BROWSER</c> names, or else the first on PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const string Setting = "IDKS_BROWSER";

    private static readonly string[] Names =
        ["chromium", "chromium-browser", "google-chrome", "microsoft-edge", "chrome.exe", "msedge.exe"];

    private IPlaywright _playwright;

    public IBrowser Browser { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Assertions.SetDefaultExpectTimeout(Tab.PatienceMilliseconds);
        _playwright = await Playwright.CreateAsync();
        Browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Find(),
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run",
                "--disable-background-networking", "--disable-component-update", "--disable-sync",
            ],
        });
    }

    public async ValueTask DisposeAsync()
    {
        if (Browser is not null)
        {
            await Browser.DisposeAsync();
        }

        _playwright?.Dispose();
    }

    private static string Find()
    {
        var folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        return Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } named
            ? named
            : Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists)
                ?? throw new InvalidOperationException($"These tests need Chromium, Chrome or Edge on PATH, or its path in {Setting}.");
    }
}

[CollectionDefinition]
public sealed class InBrowser : ICollectionFixture<Chromium>;
