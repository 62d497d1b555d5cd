using System.CommandLine;

namespace IdkS.Bench.Accuracy;

/// <summary>Alarms on labelled time series, in their own order, at each sensitivity.</summary>
internal sealed class AlarmsBenchmark : IBenchmark
{
    private const string NabFamily = "nab";

    public Command Create()
    {
        var folder = new Argument<DirectoryInfo>("folder") { Description = "A folder of files with a 'label' column for each family." }
            .AcceptExistingOnly();
        var command = new Command("alarms", "Incident F1 for each family of streams, and the NAB score.") { folder };
        command.SetAction(parsed =>
        {
            var streams = parsed.GetRequiredValue(folder).GetDirectories().OrderBy(family => family.Name, StringComparer.Ordinal)
                .SelectMany(family => family.GetFiles().Select(file => (family.Name, DataSet.Read(file)))).ToArray();
            PrintSensitivities(streams);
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
