using IdkS.Cli.Scoring;

namespace IdkS.Bench.Accuracy;

/// <summary>The standard profile of the Numenta Anomaly Benchmark (Lavin and Ahmad 2015), on the first row of each episode.</summary>
internal static class NabScore
{
    private const double FalseAlarmWeight = 0.11;

    /// <summary>The points won over a detector that never alarms, and those of a perfect one.</summary>
    public static (double Won, double Most) Points(bool[] labels, bool[] alarms, int probation)
    {
        var (labelled, all) = (new IncidentTally(""), new IncidentTally(""));
        for (var row = 0; row < labels.Length; row++)
        {
            labelled.Add(row, labels[row], alarm: false);
            all.Add(row, label: false, alarms[row]);
        }

        var windows = labelled.Incidents;
        var won = all.FalseEpisodes.Select(episode => episode.FirstRow).Where(row => row >= probation)
            .GroupBy(row => (Window: windows.FindLastIndex(window => window.FirstRow <= row), Inside: labels[row]))
            .Sum(rows => rows.Key switch
            {
                (var window, Inside: true) => Detection(windows[window], rows.First()),
                (Window: < 0, _) => -FalseAlarmWeight * rows.Count(),
                var (window, _) => FalseAlarmWeight * rows.Sum(row => Aftermath(windows[window], row)),
            });
        return (won, 2 * windows.Count);
    }

    // One point for not missing the window, and up to one for being early in it.
    private static double Detection(Incident window, long row) =>
        1 + (Sigmoid((row - window.LastRow - 1.0) / (window.LastRow - window.FirstRow + 1)) / Sigmoid(-1));

    // A false alarm costs less soon after a window.
    private static double Aftermath(Incident window, long row) =>
        Sigmoid((double)(row - window.LastRow) / (window.LastRow - window.FirstRow));

    private static double Sigmoid(double position) => position > 3 ? -1 : (2 / (1 + Math.Exp(5 * position))) - 1;
}
