using IdkS.Cli.Scoring;

namespace IdkS.Bench.Accuracy;

/// <summary>The paper's experiment: AUC on shuffled sets, with ψ chosen by the labels for all methods but <c>auto</c>.</summary>
internal static class RankingTable
{
    private static readonly int[] SampleSizes = [2, 4, 8, 16, 32, 64];

    // From Xu, Ma, Zhang, Yang and Ting, arXiv 2512.05531. These are only printed.
    private static readonly Dictionary<string, double> Published = new()
    {
        ["annthyroid"] = 0.752,
        ["donors"] = 0.802,
        ["forestcover"] = 0.926,
        ["http"] = 0.999,
        ["mammography"] = 0.866,
        ["nyc_taxi_shingle"] = 0.732,
        ["satellite"] = 0.726,
        ["shuttle"] = 0.976,
        ["smtp"] = 0.911,
    };

    public static void Print(IEnumerable<DataSet> sets, int shuffles)
    {
        MarkdownTable.Start("Set", "Published", "`auto`", "`paper`", "`retrain`", "`offline`", "Best ψ");
        var rows = new List<double[]>();
        foreach (var set in sets)
        {
            var shuffled = Enumerable.Range(1, shuffles).Select(set.Shuffled).ToArray();
            var (paper, best) = SampleSizes.Select(size => (MeanAuc(shuffled, PaperMethod.Paper, size), size)).Max();
            rows.Add(
            [
                Published.GetValueOrDefault(set.Name, double.NaN),
                MeanAuc(shuffled, null, null),
                paper,
                MeanAuc(shuffled, PaperMethod.Retrain, best),
                MeanAuc(shuffled, PaperMethod.Offline, best),
            ]);
            MarkdownTable.Row([set.Name, .. rows[^1].Select(Cell), $"{best}"]);
        }

        if (rows.Count > 0)
        {
            MarkdownTable.Row(["**Mean**", .. rows[0].Select((_, column) => Cell(rows.Average(row => row[column]))), ""]);
        }
    }

    private static string Cell(double auc) => double.IsNaN(auc) ? "" : $"{auc:F3}";

    private static double MeanAuc(DataSet[] shuffled, PaperMethod? method, int? sampleSize) => shuffled.Index().AsParallel().Average(run =>
    {
        var scores = run.Item.Scores(method, new() { SampleSize = sampleSize, Seed = run.Index + 1 });
        return RocCurve.Of(scores, run.Item.Labels())?.Auc ?? double.NaN;
    });
}
