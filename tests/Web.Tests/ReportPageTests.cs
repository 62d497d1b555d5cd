using IdkS.Cli.Reporting;
using IdkS.Telemetry;
using IdkS.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace IdkS.Web.Tests;

[Collection<InBrowser>]
public sealed class ReportPageTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder _folder = new();

    private Uri Page => new(_folder.PathOf("report.html"));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1280, ColorScheme.Dark)]
    [InlineData(360, ColorScheme.Light)]
    public async Task A_labelled_file_shows_episodes_causes_the_curve_and_incidents_caught_and_missed(int width, ColorScheme scheme)
    {
        await ScoreAsync("--label", "label");
        await using var tab = await Tab.OpenAsync(chromium, Page, Tab.Screen(width, scheme));

        await Expect(tab.Tile("Incidents caught")).ToHaveTextAsync("1of 2");
        await Expect(tab.Tile("False episodes")).ToHaveTextAsync("1");
        Assert.NotEmpty(await tab.Card("ROC curve").Locator("canvas").PatchesAsync("signal"));
        var incidents = tab.Card("Labelled incidents").GetByRole(AriaRole.Listitem);
        await Expect(incidents).ToHaveTextAsync([$"Row 500 · {Tab.Markup}Caught", "Row 1,400 · quietMissed"]);
        await Expect(tab.Card("Episodes").GetByRole(AriaRole.Listitem)).ToHaveCountAsync(2);
        await Expect(tab.Card("Cause").Locator("tbody tr").First).ToContainTextAsync($"{Tab.Markup}50");
        Assert.Equal(2, (await tab.Plot("the score").PatchesAsync("alarm")).Length);
        await tab.AssertAccessibleAsync();

        await tab.TabToAsync(incidents.Last.GetByRole(AriaRole.Button));
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Card("Episodes")).ToContainTextAsync("No episodes");
        await Expect(tab.Button("All rows")).ToBeEnabledAsync();
        await Expect(tab.Page.Locator("main img")).ToHaveCountAsync(0);
        Assert.Single(tab.Requests);
    }

    [Fact]
    public async Task A_method_of_the_paper_shows_scores_and_claims_no_alarms()
    {
        await ScoreAsync("--label", "label", "--method", "offline");
        await using var tab = await Tab.OpenAsync(chromium, Page);

        await Expect(tab.Page.Locator(".tile dt")).ToHaveTextAsync(["Readings", "Streams", "AUC"]);
        await Expect(tab.Card("Highest scores").GetByRole(AriaRole.Listitem).First).ToContainTextAsync("Score");
        await Expect(tab.Page.GetByText("Missed")).ToHaveCountAsync(0);
        Assert.NotEmpty(await tab.Plot("the score").PatchesAsync("score"));
        await tab.AssertAccessibleAsync();
    }

    [Fact]
    public async Task A_million_rows_make_a_small_page_that_hides_no_anomaly()
    {
        int[] alarms = [50_001, 333_333, 600_000, 987_654];
        using (var report = new Report(Page.LocalPath, "large.csv", "auto", raisesAlarms: true))
        {
            // The alarms score no higher than their neighbours, so the envelope alone would not show them.
            foreach (var (index, reading) in Generated.Spiking("large", 1_000_000, [123_456]).Index())
            {
                var row = index + 1;
                var anomaly = alarms.Contains(row) ? new Anomaly(0.5, row, [new("pressure", reading.Values[0], 101_325, 1)]) : null;
                report.Add(row, reading, Math.Sin(row), anomaly);
            }

            report.Write();
        }

        Assert.InRange(new FileInfo(Page.LocalPath).Length, 0, 5_000_000);
        await using var tab = await Tab.OpenAsync(chromium, Page);
        await Expect(tab.Tile("Readings")).ToContainTextAsync("1,000,000");
        Assert.Equal(alarms.Length, (await tab.Plot("the score").PatchesAsync("alarm")).Length);
        Assert.Equal(50, await tab.Page.EvaluateAsync<double>(
            "JSON.parse(document.getElementById('data').textContent).streams[0].features[1].values.reduce((a, b) => Math.max(a, b))"));

        await tab.Card("Episodes").GetByText("Row 987,654").ClickAsync();
        await Expect(tab.Card("Cause")).ToContainTextAsync("Row 987,654");
        Assert.Single(await tab.Plot("the score").PatchesAsync("alarm"));
    }

    [Fact]
    public async Task Of_many_features_the_causes_come_first_and_the_rest_on_request()
    {
        string[] names = [.. Enumerable.Range(1, 12).Select(number => $"f{number}")];
        using (var report = new Report(Page.LocalPath, "wide.csv", "auto", raisesAlarms: true))
        {
            report.Add(1, new Reading("wide", null, names, new double[12]), 1, new Anomaly(0.5, 1, [new("f12", 0, 1, 1)]));
            report.Write();
        }

        await using var tab = await Tab.OpenAsync(chromium, Page);
        var plots = tab.Page.Locator(".plot bdi");
        await Expect(plots).ToHaveTextAsync(["f12", .. names[..7]]);

        await tab.Button("Show all 12 features").ClickAsync();
        await Expect(plots).ToHaveTextAsync(["f12", .. names[..11]]);
    }

    /// <summary>Two streams: one spikes at a labelled row and at a normal one, the other has a labelled row with nothing to see.</summary>
    private async Task ScoreAsync(params string[] options)
    {
        var rows = Generated.Spiking(Tab.Markup, 1000, [500, 900]).Concat(Generated.Spiking("quiet", 600, [])).Select((reading, index) =>
            FormattableString.Invariant($"{reading.Stream},{reading.Values[0]},{reading.Values[1]},{(index + 1 is 500 or 1400 ? 1 : 0)}"));
        await File.WriteAllLinesAsync(_folder.PathOf("data.csv"), rows.Prepend($"unit,pressure,{Tab.Markup},label"));

        var result = await IdksProcess.RunAsync(
            ["score", _folder.PathOf("data.csv"), "--stream-column", "unit", "--report", Page.LocalPath, .. options]);

        Assert.True(result.IsSuccess, result.StandardError);
    }
}
