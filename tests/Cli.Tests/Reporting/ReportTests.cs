using System.Text.Json.Nodes;
using IdkS.Cli.Reporting;
using IdkS.Cli.Scoring;
using IdkS.Telemetry;
using IdkS.Tests.Support;

namespace IdkS.Cli.Tests.Reporting;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Output => _folder.PathOf("report.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Interleaved_streams_keep_their_own_rows_values_and_episodes()
    {
        var streams = Write(raisesAlarms: true, report =>
        {
            report.Add(1, new Reading("a", null, ["x"], [1e9 + 0.25]), null, null);
            report.Add(2, new Reading("</script>", null, ["z"], [7]), 1, Alarm(0.3, episode: 1));
            report.Add(3, new Reading("a", null, ["y", "x"], [5, 1e9 + 1]), 2, Alarm(0.4, episode: 2));
            report.Add(4, new Reading("a", null, ["y"], [1e200]), 3, Alarm(0.9, episode: 2));
        });

        Assert.Equal(["a", "</script>"], streams.Select(stream => (string)stream["id"]));
        Assert.Equal("[1,2,1]", streams[0]["rowDeltas"].ToJsonString());
        Assert.Equal([1e9 + 0.25, 1e9 + 1, 1e9 + 1], Numbers(streams[0]["features"][0]["values"]));
        Assert.Equal([null, 5, 1e200], Numbers(streams[0]["features"][1]["values"]));
        var episode = Assert.Single(streams[0]["highlights"].AsArray());
        Assert.Equal((3, 4, 4, 0.9), ((int)episode["firstRow"], (int)episode["lastRow"], (int)episode["row"], (double)episode["severity"]));
    }

    [Fact]
    public void Without_alarms_the_highest_separate_peaks_are_listed()
    {
        var streams = Write(raisesAlarms: false, report =>
        {
            for (var row = 1; row <= 20_000; row++)
            {
                var score = row switch { 150 => 9, 151 => 8, 19_990 => 7, 7000 => 6, _ => Math.Sin(row) };
                report.Add(row, new Reading("a", null, ["x"], [0]), score, null);
            }
        });

        Assert.Equal([150, 19_990, 7000], streams[0]["highlights"].AsArray().Take(3).Select(peak => (int)peak["row"]));
    }

    [Fact]
    public void A_thinned_file_keeps_the_rows_around_an_episode_and_a_missed_incident()
    {
        var evaluation = new Evaluation();
        evaluation.Add("a", 150_000, label: true, score: 0, alarm: false);

        var streams = Write(raisesAlarms: true, AddRows, evaluation);

        var plotted = Numbers(streams[0]["features"][0]["values"]).ToHashSet();
        Assert.InRange(plotted.Count, 1000, 200_000);
        Assert.All(Enumerable.Range(69_950, 100).Concat(Enumerable.Range(149_950, 100)), row => Assert.Contains(row, plotted));

        static void AddRows(Report report)
        {
            for (var row = 1; row <= 300_000; row++)
            {
                report.Add(row, new Reading("a", null, ["x"], [row]), 0, row == 70_000 ? Alarm(0.5, row) : null);
            }
        }
    }

    [Fact]
    public void An_unfinished_report_leaves_the_earlier_one_and_nothing_else()
    {
        File.WriteAllText(Output, "earlier");

        using (var report = new Report(Output, "data.csv", "auto", raisesAlarms: true))
        {
            report.Add(1, new Reading("a", null, ["x"], [0]), null, null);
        }

        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    [Theory]
    [InlineData("missing/report.html", "folder does not exist")]
    [InlineData("", "needs a file name")]
    public void A_bad_path_is_refused_before_any_scoring(string name, string cause)
    {
        var error = Assert.Throws<CommandException>(() => new Report(_folder.PathOf(name), "data.csv", "auto", raisesAlarms: true));

        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void The_page_carries_the_licence_of_its_chart_library()
    {
        Write(raisesAlarms: true, _ => { });

        Assert.Matches(@"uPlot\s+The MIT License[\s\S]*Permission is hereby granted", File.ReadAllText(Output));
    }

    private static Anomaly Alarm(double severity, long episode) => new(severity, episode, [new Contribution("x", 1, 0, 1)]);

    private static IEnumerable<double?> Numbers(JsonNode list) => list.AsArray().Select(number => (double?)number);

    private JsonArray Write(bool raisesAlarms, Action<Report> addRows, Evaluation evaluation = null)
    {
        using var report = new Report(Output, "data.csv", "auto", raisesAlarms);
        addRows(report);
        report.Write(evaluation);
        return JsonNode.Parse(File.ReadAllText(Output).Split("id=\"data\">")[1].Split("</script>")[0])["streams"].AsArray();
    }
}
