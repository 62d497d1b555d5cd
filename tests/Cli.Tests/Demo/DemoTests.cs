using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IdkS.Cli.Simulation;
using IdkS.Cli.Tests.Commands;
using IdkS.Tests.Support;

namespace IdkS.Cli.Tests.Demo;

public sealed class DemoTests
{
    [Fact]
    public async Task The_plant_shows_its_faults_and_leaves_nothing_behind()
    {
        using var folder = new TempFolder();

        var result = await IdksProcess.RunAsync(IdksProcess.Command("demo", "--exit").WithWorkingDirectory(folder.Path));

        Assert.True(result.IsSuccess, result.StandardError);
        Assert.Collection(
            Lines(result.StandardOutput).Where(line => !line.Contains("resolved")),
            line => Assert.Matches(@"^Dashboard: http://127\.0\.0\.1:\d+/api/dashboard$", line),
            line => Assert.Matches(@"pump-1: vibration read [\d.]+, where", line),
            line => Assert.Matches("roof/7: power read .*, where its 11 peers imply", line),
            line => Assert.Matches("boiler-1: waterMeter is counting faster", line),
            line => Assert.Matches("voltage fell on 12 devices together", line),
            line => Assert.Matches("compressor-1: current read .* the other readings imply", line),
            line => Assert.Matches(@"pump-1: pressure has been stuck at [\d.]+ for \d+ seconds", line),
            line => Assert.Matches("boiler-1: steamPressure ", line),
            line => Assert.Matches("pump-2: Nothing was received for", line));
        Assert.Matches("resolved: compressor-1 is ordinary again", result.StandardOutput);
        Assert.DoesNotContain("resolved: roof/7", result.StandardOutput);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public async Task Without_exit_the_plant_runs_live_until_interrupted()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        await using var demo = new TerminalJob("demo");
        using var http = new HttpClient { BaseAddress = new Uri((await demo.ReadLineAsync()).Split(' ')[1]) };

        while ((await http.GetFromJsonAsync<JsonNode>("streams"))["items"].AsArray()
            .All(stream => (int)stream["readings"] <= Plant.History))
        {
            await Task.Delay(500, patience.Token);
        }

        Assert.Equal(0, (await demo.SignalAsync("SIGINT")).ExitCode);
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetAsync("health"));
    }

    [Fact]
    public async Task A_file_gives_the_very_lines_that_score_prints_for_its_anomalies()
    {
        using var folder = new TempFolder();
        var random = new Random(1);

        // Each stream ends in a run of ever wilder readings, so that there is more than a page of anomalies.
        double Level(int row) => random.NextDouble() + (row < 13_000 ? 0 : Math.Pow(-4, (row - 12_800) / 50));
        var rows = Enumerable.Range(0, 14_200).Select(row => FormattableString.Invariant(
            $"=m{row % 50},{DateTime.UnixEpoch.AddYears(56).AddSeconds(row):O},{Level(row)},{row % 2}"));
        await File.WriteAllLinesAsync(folder.PathOf("data.csv"), rows.Prepend("unit,timestamp,level,label"));
        string[] options = ["--stream-column", "unit", "--label", "label", "--seed", "7", "--window", "512", "--sensitivity", "high"];

        var scored = await IdksProcess.RunAsync(["score", folder.PathOf("data.csv"), .. options]);
        var demo = await IdksProcess.RunAsync(["demo", "--file", folder.PathOf("data.csv"), "--exit", .. options]);

        Assert.True(demo.IsSuccess, demo.StandardError);
        Assert.Equal(Lines(scored.StandardOutput).Where(line => line.Split(',')[3] != "0"), Lines(demo.StandardOutput));
        Assert.InRange(Lines(demo.StandardOutput).Length, 1002, 2000);
    }

    [Fact]
    public async Task A_missing_file_is_named_before_anything_starts()
    {
        var result = await IdksProcess.RunAsync("demo", "--file", "no-such-file.csv");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("no-such-file.csv", result.StandardError);
        Assert.DoesNotContain("Dashboard", result.StandardError);
    }

    [Fact]
    public async Task An_option_about_a_file_needs_a_file()
    {
        var result = await IdksProcess.RunAsync("demo", "--label", "fault");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("--label goes with --file", result.StandardError);
    }

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
