using System.CommandLine;
using IdkS.Cli.Scoring;
using ScottPlot;

namespace IdkS.Bench.Accuracy;

/// <summary>AUC over time on generated streams, and how soon it recovers from an abrupt drift.</summary>
internal sealed class DriftBenchmark : IBenchmark
{
    private const int Jumps = 100;
    private const int Bin = 25;
    private const double Recovered = 0.95;

    private static readonly (string Name, PaperMethod? Method, int? SampleSize)[] Methods =
    [
        ("auto", null, null),
        ("paper, ψ = 8", PaperMethod.Paper, 8),
        ("paper, ψ = 64", PaperMethod.Paper, 64),
        ("offline, ψ = 8", PaperMethod.Offline, 8),
    ];

    public Command Create()
    {
        var plot = new Option<FileInfo>("--plot") { Description = "A PNG file for the curves." };
        var command = new Command("drift", "AUC over time on generated gradual and abrupt drift.") { plot };
        command.SetAction(parsed => Run(parsed.GetValue(plot)));
        return command;
    }

    private static void Run(FileInfo? file)
    {
        var (gradual, abrupt) = (DriftingStreams.Gradual(1_000_000), DriftingStreams.Abrupt(Jumps));
        var figure = new Multiplot();
        figure.AddPlots(2);
        var overTime = Describe(figure.GetPlot(0), "Two gradually moving clusters (generated)", "Reading");
        var aroundJump = Describe(figure.GetPlot(1), $"Abrupt drift (generated), pooled over {Jumps} jumps", "Readings since the jump");

        MarkdownTable.Start(
            "Method", "Gradual: mean AUC", "Gradual: lowest", "Abrupt: mean AUC", $"Readings until it stays over {Recovered}");
        foreach (var (name, method, sampleSize) in Methods)
        {
            var options = new DetectorOptions { SampleSize = sampleSize };
            var slow = OverTime(gradual.Scores(method, options), gradual.Labels(), span: 2 * options.Window);
            var sudden = AroundJumps(abrupt.Scores(method, options), abrupt.Labels());
            var recovery = sudden.LastOrDefault(point => point.Y < Recovered, new(-Bin, 0)).X + Bin;
            MarkdownTable.Row(
                name,
                $"{slow.Average(point => point.Y):F3}",
                $"{slow.Min(point => point.Y):F3}",
                $"{sudden.Average(point => point.Y):F3}",
                recovery > sudden[^1].X ? "never" : $"{recovery:N0}");
            overTime.Add.ScatterLine(slow).LegendText = name;
            aroundJump.Add.ScatterLine(sudden.Where(point => point.X <= 2500).ToArray()).LegendText = name;
        }

        if (file is not null)
        {
            figure.SavePng(file.FullName, 900, 640);
        }
    }

    private static Plot Describe(Plot plot, string title, string horizontal)
    {
        plot.Title(title);
        plot.XLabel(horizontal);
        plot.YLabel("AUC");
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    private static Coordinates[] OverTime(double[] scores, bool[] labels, int span) =>
    [
        .. Enumerable.Range(0, scores.Length / span).Select(index => index * span)
            .Select(from => new Coordinates(from + (span / 2), RocCurve.Of(scores.AsSpan(from, span), labels.AsSpan(from, span))!.Auc)),
    ];

    // One jump leaves too few anomalies in a short span, so the same span after every jump is pooled.
    private static Coordinates[] AroundJumps(double[] scores, bool[] labels) =>
    [
        .. Enumerable.Range(-8, DriftingStreams.ReadingsBetweenJumps / Bin).Select(bin =>
        {
            var rows = Enumerable.Range(1, Jumps)
                .SelectMany(jump => Enumerable.Range((jump * DriftingStreams.ReadingsBetweenJumps) + (bin * Bin), Bin));
            return new Coordinates(bin * Bin, RocCurve.Of([.. rows.Select(row => scores[row])], [.. rows.Select(row => labels[row])])!.Auc);
        }),
    ];
}
