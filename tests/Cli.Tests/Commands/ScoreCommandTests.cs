using System.Diagnostics;
using System.Globalization;
using CliWrap;
using CliWrap.Buffered;
using IdkS.Telemetry.Tests.Files;
using IdkS.Tests.Support;

namespace IdkS.Cli.Tests.Commands;

public sealed class ScoreCommandTests : IDisposable
{
    private const int Rows = 1200;
    private const int Spike = 1001;

    private static readonly string Pumps = GeneratePumps();

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_spike_is_found_named_and_held_against_its_label()
    {
        var run = await ScoreAsync("--label", "fault", "--report", _folder.PathOf("report.html"));

        var lines = Cells(run);
        Assert.Equal(0, run.ExitCode);
        Assert.Equal("row,normality,score,anomaly,severity,feature,stream,time,kind,value,expected,incident", string.Join(',', lines[0]));
        Assert.Equal("1,,,0,,,pump-0,2026-03-14T08:00:00Z,,,,", string.Join(',', lines[1]));
        Assert.Equal(Enumerable.Range(1, Rows).Select(row => $"{row}"), lines[1..].Select(cells => cells[0]));
        Assert.Equal(("1", "vibration"), (lines[Spike][3], lines[Spike][5]));
        Assert.InRange(Number(lines[Spike][4]), 0, 1);
        Assert.Equal(("value", 2, 0.02), (lines[Spike][8], Math.Round(Number(lines[Spike][9])), Math.Round(Number(lines[Spike][10]), 2)));
        Assert.Contains("Features: pressure, vibration", run.StandardError);
        Assert.Matches(@"Row 1001, pump-0, severity [\d.]+: vibration read 2[\d.]*, where about 0.02", run.StandardError);
        Assert.Contains("AUC: 1.0000", run.StandardError);
        Assert.Contains("Incidents caught: 1 of 1", run.StandardError);
        Assert.Contains("vibration", File.ReadAllText(_folder.PathOf("report.html")));
    }

    [Fact]
    public async Task Rules_are_backtested_on_the_times_of_the_file()
    {
        var rules = _folder.PathOf("rules.json");
        File.WriteAllText(rules, """
            {"items":[{"name":"a","etag":"x","limits":[{"feature":"t","max":8}],"silentAfterSeconds":600},
                      {"name":"b","mute":true,"from":"2026-03-14T08:02:00Z","until":"2026-03-14T08:04:00Z"}],"next":null}
            """);
        (int Minute, int Value)[] readings = [(0, 9), (1, 5), (2, 9), (3, 9), (4, 9), (5, 5), (30, 5)];

        var run = await IdksProcess.RunAsync(IdksProcess.Command("score", "-", "--rules", rules).WithStandardInputPipe(
            PipeSource.FromString(
                $"time,t\n{string.Concat(readings.Select(each => $"2026-03-14T08:{each.Minute:00}:00Z,{each.Value}\n"))}")));

        Assert.Equal(
            ["anomaly kind muted", "1 limit 0", "0  0", "0 limit 1", "0  0", "1 limit 0", "0  0", "1 silent 0"],
            Cells(run).Select(cells => $"{cells[3]} {cells[7]} {cells[10]}"));
        Assert.Contains("Rules muted 1 more anomaly.", run.StandardError);

        File.WriteAllText(rules, """[{},{"limits":[{"feature":"t","max":"8"}]}]""");
        var refused = await ScoreAsync("--rules", rules);
        Assert.Equal((1, ""), (refused.ExitCode, refused.StandardOutput));
        Assert.Contains("'[1].limits[0].max' must be a number", refused.StandardError);
    }

    [Theory]
    [InlineData(1, 14, false)]
    [InlineData(1, 30, true)]
    [InlineData(5, 120, true)]
    [InlineData(5, 480, true)]
    public async Task A_pause_is_a_silence_where_the_service_would_tell_one(int minutes, int pause, bool isSilent)
    {
        var rows = Enumerable.Range(0, 101).Select(row =>
            $"{DateTime.UnixEpoch.AddYears(56).AddMinutes(row < 100 ? minutes * row : (minutes * 99) + pause):O},{row * 37 % 11}\n");

        var run = await IdksProcess.RunAsync(
            IdksProcess.Command("score", "-").WithStandardInputPipe(PipeSource.FromString($"time,t\n{string.Concat(rows)}")));

        Assert.Equal(isSilent ? "silent" : "", Cells(run).Last()[7]);
    }

    [Fact]
    public async Task A_temporary_folder_that_cannot_be_used_is_named_with_its_remedy()
    {
        var missing = _folder.PathOf("missing");

        var run = await IdksProcess.RunAsync(IdksProcess.Command("score", "-")
            .WithStandardInputPipe(PipeSource.FromString(Pumps))
            .WithEnvironmentVariables(variables => variables.Set("TMPDIR", missing).Set("TMP", missing)));

        Assert.Equal(1, run.ExitCode);
        Assert.Matches("Cannot use a temporary file: .*missing.* Set TMPDIR", run.StandardError);
    }

    [Fact]
    public async Task Standard_input_in_another_culture_gives_the_same_bytes()
    {
        var fromFile = await ScoreAsync("--ignore", "fault");
        var piped = await IdksProcess.RunAsync(IdksProcess.Command("score", "-", "--ignore", "fault")
            .WithStandardInputPipe(PipeSource.FromString(Pumps))
            .WithEnvironmentVariables(variables => variables.Set("LC_ALL", "sv_SE.UTF-8").Set("TZ", "Asia/Kolkata")));

        Assert.Equal(Rows + 1, Cells(piped).Length);
        Assert.Equal((fromFile.StandardOutput, fromFile.StandardError), (piped.StandardOutput, piped.StandardError));
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("retrain")]
    [InlineData("offline")]
    public async Task The_paper_s_methods_score_every_row_and_raise_no_alarms(string method)
    {
        var run = await ScoreAsync(
            "--method",
            method,
            "--label",
            "fault",
            "--ignore",
            "deviceId",
            "--ignore",
            "time",
            "--psi",
            "4",
            "--window",
            "256",
            "--step",
            "70");

        var rows = Cells(run)[1..];
        Assert.Equal(Rows, rows.Length);
        Assert.All(rows, cells => Assert.Equal((1 - Number(cells[1]), "0,,,,,,"), (Number(cells[2]), string.Join(',', cells[3..]))));
        Assert.Matches(@"AUC: (0\.9|1\.0)", run.StandardError);
    }

    [Fact]
    public async Task Every_detector_option_reaches_the_detector()
    {
        var options = new DetectorOptions
        {
            SampleSize = 5,
            Window = 300,
            Step = 7,
            Partitionings = 9,
            Seed = -3,
            Scaling = Scaling.None,
            Sensitivity = Sensitivity.High,
            Shingle = 2,
            FeatureTypes = new Dictionary<string, FeatureType> { ["pressure"] = FeatureType.Angle },
        };
        var detector = new Detector(options);
        var expected = ReadFile.Of(Pumps, new() { Label = "fault" }).Rows.Select(
            row => detector.Observe(row.Reading.Names, row.Reading.Values, row.Reading.Time, null));

        var run = await ScoreAsync(
            "--label", "fault", "--ignore", "deviceId", "--psi", "5", "--window", "300", "--step", "7", "--partitionings", "9",
            "--seed", "-3", "--scale", "none", "--sensitivity", "high", "--shingle", "2", "--feature-type", "pressure=angle");

        Assert.Equal(
            expected.Select(verdict => (verdict.Score, verdict.Anomaly is not null)),
            Cells(run)[1..].Select(cells => (cells[2] == "" ? (double?)null : Number(cells[2]), cells[3] == "1")));
    }

    [Theory]
    [InlineData("score", 2, "missing")]
    [InlineData("score --colour", 2, "--colour")]
    [InlineData("score FILE --method best", 2, "auto, paper, retrain, offline")]
    [InlineData("score FILE --psi 1", 2, "--psi is 1; it must be from 2")]
    [InlineData("score FILE --window many", 2, "--window")]
    [InlineData("score FILE --encoding klingon", 2, "--encoding must be")]
    [InlineData("score FILE --feature-type a=meter", 2, "NAME=gauge|counter|angle")]
    [InlineData("score FILE --feature-type a=b=angle --feature-type a=b=gauge", 2, "names 'a=b' twice")]
    [InlineData("score absent.csv", 1, "There is no file 'absent.csv'")]
    [InlineData("score FILE --stream-column site", 1, "there is no column 'site'")]
    [InlineData("score FILE --report FILE", 1, "overwrite the input")]
    public async Task Mistakes_get_a_message_and_an_exit_code(string command, int exitCode, string message)
    {
        var run = await IdksProcess.RunAsync([.. command.Split(' ').Select(word => word == "FILE" ? SavePumps() : word)]);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.StandardOutput));
        Assert.Contains(message, run.StandardError);
        Assert.DoesNotContain("   at ", run.StandardError);
    }

    [Fact]
    public async Task It_stops_quietly_when_the_reader_of_its_output_has_gone()
    {
        var start = new ProcessStartInfo("dotnet", IdksProcess.Command("score", "-").Arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var tool = Process.Start(start)!;
        tool.StandardOutput.Close();

        // Only the tool's exit can end this input early.
        var rows = string.Concat(Enumerable.Repeat("1\n2\n", 10_000));
        Assert.Throws<IOException>(() => Enumerable.Range(0, 100).ToList().ForEach(_ => tool.StandardInput.Write(rows)));
        await tool.WaitForExitAsync();

        Assert.Equal(0, tool.ExitCode);
        Assert.DoesNotContain("Exception", await tool.StandardError.ReadToEndAsync());
    }

    private static string GeneratePumps()
    {
        var random = new Random(1);
        double Vibration(int i) => (i + 1 == Spike ? 2 : 0.02) + (random.NextDouble() / 500);
        return ReadFile.Lines("time,deviceId,pressure,vibration,fault", Rows, i =>
            $"{1773475200 + i},pump-{i % 2},{101325 + random.Next(500)},{Vibration(i)},{(i + 1 == Spike ? 1 : 0)}");
    }

    private static string[][] Cells(BufferedCommandResult run) =>
        [.. run.StandardOutput.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string SavePumps()
    {
        File.WriteAllText(_folder.PathOf("pumps.csv"), Pumps);
        return _folder.PathOf("pumps.csv");
    }

    private Task<BufferedCommandResult> ScoreAsync(params string[] options) => IdksProcess.RunAsync(["score", SavePumps(), .. options]);
}
