using System.Text.RegularExpressions;
using IdkS.Cli.Reporting;
using IdkS.Telemetry;
using IdkS.Tests.Support;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class TimeAxisTests(Chromium chromium) : IDisposable
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 8, 0, 0, TimeSpan.Zero);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_outage_is_a_gap_and_a_slower_rate_is_not()
    {
        await using var tab = await OpenAsync(row =>
            Start.AddMinutes(row switch { <= 200 => row, <= 380 => row + 300, _ => (row * 10) - 3120 }));

        await Expect(tab.Page.Locator(".plots-key")).ToContainTextAsync(new Regex(@"2 Mar 2026, 08:01\W+22:40 UTC"));
        Assert.Equal(2, (await tab.Plot("level").PatchesAsync("signal")).Length);
        Assert.Equal("No rows for 5 hours", await HoverAsync(tab, 0.4));
        Assert.Equal("2 Mar 2026, 22:40:00 UTC · row 400", await HoverAsync(tab, 0.998));
    }

    [Fact]
    public async Task Late_readings_go_to_their_time_and_wrong_clocks_stay_in_line()
    {
        await using var tab = await OpenAsync(row => row switch
        {
            1 => DateTimeOffset.UnixEpoch,
            50 => null,
            70 => Start.AddDays(2),
            400 => Start.AddYears(70),
            > 100 and <= 200 => Start.AddMinutes(row + 100),
            > 200 and <= 300 => Start.AddMinutes(row - 100),
            _ => Start.AddMinutes(row),
        });

        await Expect(tab.Page.Locator(".plots-key")).ToContainTextAsync(new Regex(@"2 Mar 2026, 08:02\W+14:39 UTC"));
        await Expect(tab.Card("Score and signals")).ToContainTextAsync("4 rows had no believable time");
        Assert.Single(await tab.Plot("level").PatchesAsync("signal"));
        Assert.Matches(@"10:3\d:00 UTC · row 25\d", await HoverAsync(tab, 0.385));
    }

    [Fact]
    public async Task A_clock_that_stands_still_gives_row_numbers()
    {
        await using var tab = await OpenAsync(_ => Start);

        await Expect(tab.Page.Locator(".plots-key")).ToContainTextAsync("By row number");
        Assert.Single(await tab.Plot("level").PatchesAsync("signal"));
    }

    private static async Task<string> HoverAsync(Tab tab, double fraction)
    {
        var area = tab.Page.Locator(".u-over").First;
        var box = await area.BoundingBoxAsync();
        await area.HoverAsync(new() { Position = new() { X = (float)(fraction * box.Width), Y = 20 } });
        return await area.Locator(".tip:visible").InnerTextAsync();
    }

    private Task<Tab> OpenAsync(Func<int, DateTimeOffset?> timeOfRow)
    {
        using (var report = new Report(_folder.PathOf("report.html"), "data.csv", "auto", raisesAlarms: true))
        {
            for (var row = 1; row <= 400; row++)
            {
                report.Add(row, new Reading("a", timeOfRow(row), ["level"], [1]), 0, null);
            }

            report.Write();
        }

        return Tab.OpenAsync(chromium, new(_folder.PathOf("report.html")));
    }
}
