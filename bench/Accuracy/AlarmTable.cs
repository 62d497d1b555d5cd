using IdkS.Cli.Scoring;

namespace IdkS.Bench.Accuracy;

/// <summary>Incidents caught and false episodes on time series, in their own order, at each sensitivity.</summary>
internal static class AlarmTable
{
    // Peers need a whole window before they score, so counting starts there.
    private const int FirstCountedRow = 2048;

    public static void Print(DataSet[] sets, int seeds)
    {
        var sensitivities = Enum.GetValues<Sensitivity>();
        MarkdownTable.Start(["Stream", "Readings", "Incidents", .. sensitivities.Select(level => $"{level}: caught / false")]);
        var runs = sets.Select(set => sensitivities.Select(level => Run(set, level, seeds)).ToArray()).ToArray();
        foreach (var (set, run) in sets.Zip(runs))
        {
            var cells = run.Select(tallies => Cell([tallies]));
            MarkdownTable.Row([set.Name, $"{set.Rows.Length:N0}", $"{run[0][0].Incidents.Count}", .. cells]);
        }

        var incidents = runs.Sum(run => run[0][0].Incidents.Count);
        var columns = sensitivities.Select((_, level) => runs.Select(run => run[level]).ToArray()).ToArray();
        MarkdownTable.Row(["**All**", $"{sets.Sum(set => set.Rows.Length):N0}", $"{incidents}", .. columns.Select(Cell)]);
        MarkdownTable.Row(["Worst of the seeds", "", "", .. columns.Select(column => Worst(column, seeds))]);
    }

    private static int Caught(IncidentTally tally) => tally.Incidents.Count(incident => incident.Caught);

    private static string Cell(IncidentTally[][] streams) =>
        $"{streams.Sum(seeds => seeds.Average(Caught)):F0} / {streams.Sum(seeds => seeds.Average(tally => tally.FalseEpisodes.Count)):F0}";

    private static string Worst(IncidentTally[][] streams, int seeds) =>
        $"{Enumerable.Range(0, seeds).Min(seed => streams.Sum(stream => Caught(stream[seed])))} / "
        + $"{Enumerable.Range(0, seeds).Max(seed => streams.Sum(stream => stream[seed].FalseEpisodes.Count))}";

    private static IncidentTally[] Run(DataSet set, Sensitivity sensitivity, int seeds) =>
    [
        .. Enumerable.Range(1, seeds).AsParallel().AsOrdered().Select(seed =>
        {
            var detector = new Detector(new() { Sensitivity = sensitivity, Seed = seed });
            var tally = new IncidentTally(set.Name);
            foreach (var row in set.Rows)
            {
                var verdict = detector.Observe(row.Names, row.Values);
                if (verdict.Reading > FirstCountedRow)
                {
                    tally.Add(verdict.Reading, row.IsAnomaly, verdict.Anomaly is not null);
                }
            }

            return tally;
        }),
    ];
}
