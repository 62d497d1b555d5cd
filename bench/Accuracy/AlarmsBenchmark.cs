using System.CommandLine;
using IdkS.Alarms;

namespace IdkS.Bench.Accuracy;

/// <summary>Alarms on labelled time series, in their own order: at each sensitivity, and with each part of the detector left out.</summary>
internal sealed class AlarmsBenchmark : IBenchmark
{
    private const string NabFamily = "nab";

    public Command Create()
    {
        var folder = new Argument<DirectoryInfo>("folder") { Description = "A folder of files with a 'label' column for each family." }
            .AcceptExistingOnly();
        var ablation = new Option<bool>("--ablation") { Description = "Leave out each part in turn, in place of varying the sensitivity." };
        var command = new Command("alarms", "Incident F1 for each family of streams, and the NAB score.") { folder, ablation };
        command.SetAction(parsed =>
        {
            var streams = parsed.GetRequiredValue(folder).GetDirectories().OrderBy(family => family.Name, StringComparer.Ordinal)
                .SelectMany(family => family.GetFiles().Select(file => (family.Name, DataSet.Read(file)))).ToArray();
            Action<(string, DataSet)[]> print = parsed.GetValue(ablation) ? PrintAblation : PrintSensitivities;
            print(streams);
        });
        return command;
    }

    private static void PrintSensitivities((string Family, DataSet Set)[] streams)
    {
        var levels = Enum.GetValues<Sensitivity>();
        var runs = levels.Select(level => Run(streams, () => new(new() { Sensitivity = level }))).ToArray();
        MarkdownTable.Start(["Family", "Incidents", .. levels.Select(level => $"{level}: caught / false, F1")]);
        foreach (var (family, any) in runs[0])
        {
            var cells = runs.Select(run => $"{run[family].Caught} / {run[family].False}, {run[family].F1:F2}");
            MarkdownTable.Row([family, $"{any.Incidents}", .. cells]);
        }

        MarkdownTable.Row(["**Mean F1**", "", .. runs.Select(MeanF1)]);
        MarkdownTable.Row(["**NAB score**", "", .. runs.Select(Nab)]);
        var totals = runs.Select(run => AlarmScore.Sum(run.Values));
        MarkdownTable.Row(["Normal rows that alarm", "", .. totals.Select(all => $"{100.0 * all.FalseRows / all.NormalRows:F2}%")]);
    }

    private static void PrintAblation((string Family, DataSet Set)[] streams)
    {
        MarkdownTable.Start("Left out", "Mean F1", "NAB score");
        foreach (var part in Enum.GetValues<Part>())
        {
            var run = Run(streams, () => new() { LeftOut = part });
            MarkdownTable.Row($"{part}", MeanF1(run), Nab(run));
        }
    }

    private static Dictionary<string, AlarmScore> Run((string Family, DataSet Set)[] streams, Func<Detector> start) => streams
        .AsParallel().AsOrdered()
        .Select(stream => (stream.Family, Score: AlarmScore.Of(stream.Set.Labels(), stream.Set.Alarms(start()))))
        .AsSequential()
        .GroupBy(stream => stream.Family, stream => stream.Score)
        .ToDictionary(family => family.Key, AlarmScore.Sum);

    private static string MeanF1(Dictionary<string, AlarmScore> run) => $"{run.Values.Average(family => family.F1):F3}";

    private static string Nab(Dictionary<string, AlarmScore> run) =>
        run.TryGetValue(NabFamily, out var family) ? $"{100 * family.Nab.Won / family.Nab.Most:F1}" : "";
}
