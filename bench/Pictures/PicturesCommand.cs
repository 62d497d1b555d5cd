using System.CommandLine;
using IdkS.Cli;
using IdkS.Cli.Reporting;
using IdkS.Cli.Scoring;
using IdkS.Cli.Sending;
using IdkS.Cli.Serving;
using IdkS.Cli.Simulation;
using IdkS.Service.Rules;
using IdkS.Telemetry.Files;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;
using IdkS.Web;
using IdkS.Web.Tests;
using Microsoft.Extensions.Logging;
using Microsoft.Playwright;

namespace IdkS.Bench.Pictures;

/// <summary>The manual's screenshots: the real pages in a browser, on generated signals at the default settings.</summary>
internal sealed class PicturesCommand : IBenchmark
{
    public Command Create()
    {
        var folder = new Argument<DirectoryInfo>("FOLDER") { Description = "Where the PNG files go." };
        var command = new Command("pictures", "Screenshots of the dashboard, the report and each kind of anomaly.") { folder };
        command.SetAction((parsed, stop) => RunAsync(parsed.GetRequiredValue(folder).FullName, stop));
        return command;
    }

    private static async Task RunAsync(string folder, CancellationToken stop)
    {
        using var scratch = new TempFolder();
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await InstalledBrowser.LaunchAsync(playwright);
        var page = await browser.NewPageAsync(new() { TimezoneId = "UTC" });

        MarkdownTable.Start("Kind", "Sentence", "Every episode of the scene, by reading");
        await page.SetViewportSizeAsync(440, 900);
        foreach (var scene in Scene.All)
        {
            var rows = Score([.. scene.Readings().Select((reading, index) => new FileRow(index + 1, reading, null))], scene.Rules);
            await OpenReportAsync(page, scratch, "scene.csv", rows);
            await ShootSceneAsync(page, scene, [.. rows], folder);
        }

        await page.SetViewportSizeAsync(1200, 1000);
        await OpenReportAsync(page, scratch, "boiler.csv", Score(LabelledBoiler()));
        await page.ScreenshotAsync(new() { Path = Path.Combine(folder, "report.png") });

        await page.SetViewportSizeAsync(1200, 780);
        await ShootDashboardAsync(page, Path.Combine(folder, "dashboard.png"), stop);
        await ShootIncidentAsync(page, folder, stop);
    }

    // Lazily, since a report asks the detector about each row as it comes.
    private static IEnumerable<ScoredRow> Score(IEnumerable<FileRow> rows, RuleBook? rules = null) =>
        Scorer.Score(rows, Method.Auto, new(), rules);

    private static async Task OpenReportAsync(IPage page, TempFolder scratch, string source, IEnumerable<ScoredRow> rows)
    {
        using var report = new Report(scratch.PathOf("report.html"), source, "auto", raisesAlarms: true);
        var summary = new Summary(raisesAlarms: true, hasLabels: true);
        foreach (var scored in rows)
        {
            report.Add(scored.Row.Number, scored.Row.Reading, scored.Score, scored.Anomaly, scored.Detector);
            summary.Add(scored);
        }

        report.Write(summary.Evaluation is { Rows: > 0 } evaluation ? evaluation : null);
        await page.GotoAsync(new Uri(scratch.PathOf("report.html")).AbsoluteUri);
    }

    private static async Task ShootSceneAsync(IPage page, Scene scene, ScoredRow[] rows, string folder)
    {
        var kind = Choice.Spell(scene.Kind);
        var peaks = rows.Select(row => row.Anomaly).OfType<Anomaly>().GroupBy(anomaly => anomaly.Episode)
            .Select(episode => episode.MaxBy(anomaly => anomaly.Severity)!).ToList();
        var sentence = AnomalySentence.Of(peaks.FindLast(peak => peak.Kind == scene.Kind)
            ?? throw new InvalidOperationException($"The scene for '{kind}' gave no episode of that kind."));
        MarkdownTable.Row(kind, sentence, string.Join(", ", peaks.Select(peak => $"{Choice.Spell(peak.Kind)} at {peak.Episode}")));

        await page.GetByRole(AriaRole.Button, new() { Name = sentence }).ClickAsync();
        for (var i = 0; i < scene.ZoomsOut; i++)
        {
            await page.GetByRole(AriaRole.Button, new() { Name = "Zoom out" }).PressAsync("Enter");
        }

        await page.Mouse.MoveAsync(0, 0);
        await page.Locator(".plot", new() { HasText = scene.Feature })
            .ScreenshotAsync(new() { Path = Path.Combine(folder, "kinds", $"{kind}.png") });
    }

    private static IEnumerable<FileRow> LabelledBoiler()
    {
        var start = new DateTimeOffset(2026, 3, 18, 8, 0, 0, TimeSpan.Zero);
        var boiler = new Plant().Machines.First(machine => machine.Id == "boiler-1");
        return Enumerable.Range(1, Plant.History).Select(tick =>
            new FileRow(tick, boiler.Read(tick, start.AddSeconds(tick))!.Value, boiler.Faults.Any(fault => fault.IsActive(tick))));
    }

    private static async Task ShootIncidentAsync(IPage page, string folder, CancellationToken stop)
    {
        var roof = new Inverters(20, Minutes: 620)
        {
            Start = DateTime.UtcNow.AddMinutes(-620),
            Health = (one, minute) => one == 7 ? Inverters.Fading(minute, 480, 9999) : 1,
        };
        await using var server = await LocalServer.StartAsync(new() { LogLevel = LogLevel.Error }, stop);
        await using var sender = new HttpSender(server.Address);
        foreach (var readings in roof.Readings().Chunk(1000))
        {
            await sender.SendAsync(readings, readings[^1].Time!.Value, stop);
        }

        await page.GotoAsync($"{server.Dashboard}");
        await page.GetByRole(AriaRole.Region, new() { Name = "Incidents" }).GetByText("peers imply").ClickAsync();
        await page.GetByText("peers, brought").WaitForAsync();
        await page.Mouse.MoveAsync(0, 0);
        await page.ScreenshotAsync(new() { Path = Path.Combine(folder, "incident.png") });
        MarkdownTable.Row("peers", await page.Locator("h1").InnerTextAsync(), "");

        await page.SetViewportSizeAsync(440, 900);
        await page.GetByRole(AriaRole.Img, new() { Name = "against its peers" })
            .ScreenshotAsync(new() { Path = Path.Combine(folder, "kinds", "peers.png") });
    }

    private static async Task ShootDashboardAsync(IPage page, string path, CancellationToken stop)
    {
        await using var server = await LocalServer.StartAsync(new() { LogLevel = LogLevel.Error }, stop);
        await using var sender = new HttpSender(server.Address);
        await foreach (var ticks in new Plant().RunAsync(stop).Take(Plant.History).Chunk(50))
        {
            await sender.SendAsync(ticks.SelectMany(readings => readings), ticks[^1][0].Time!.Value, stop);
        }

        await page.GotoAsync($"{server.Dashboard}#stream=pump-1");
        await page.GetByRole(AriaRole.Link, new() { Name = "vibration read" }).ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" }).ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Acknowledged" }).WaitForAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "stuck" }).ClickAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Zoom in" }).ClickAsync();
        await page.Locator("h1").ClickAsync();
        await page.ScreenshotAsync(new() { Path = path });
    }
}
