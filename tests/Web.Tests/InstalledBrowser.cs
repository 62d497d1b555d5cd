using Microsoft.Playwright;

namespace IdkS.Web.Tests;

/// <summary>The browser that <c>IDKS_BROWSER</c> names, or else the first on PATH.</summary>
internal static class InstalledBrowser
{
    private const string Setting = "IDKS_BROWSER";

    private static readonly string[] Names =
        ["chromium", "chromium-browser", "google-chrome", "microsoft-edge", "chrome.exe", "msedge.exe"];

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Find(),
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update", "--disable-sync",
        ],
    });

    private static string Find()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        return Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } named
            ? named
            : Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists)
                ?? throw new InvalidOperationException($"This needs Chromium, Chrome or Edge on PATH, or its path in {Setting}.");
    }
}
