using IdkS.Cli.Scoring;

namespace IdkS.Bench.Accuracy;

/// <summary>How the alarms on some streams compare with their labels.</summary>
/// <param name="Incidents">Runs of labelled rows.</param>
/// <param name="Caught">Those in which a row alarmed.</param>
/// <param name="False">Episodes on normal rows.</param>
/// <param name="NormalRows">Rows with no label.</param>
/// <param name="FalseRows">Those that alarmed.</param>
/// <param name="Nab">The NAB score's points, and the most that could be had.</param>
internal readonly record struct AlarmScore(
    int Incidents, int Caught, int False, int NormalRows, int FalseRows, (double Won, double Most) Nab)
{
    // Counting starts where NAB's probation ends at the latest.
    private const int FirstRow = 750;

    public double F1 => 2.0 * Caught / (Incidents + Caught + False);

    public static AlarmScore Of(bool[] labels, bool[] alarms)
    {
        var tally = new IncidentTally("");
        var counted = Enumerable.Range(0, labels.Length).Skip(FirstRow).ToArray();
        Array.ForEach(counted, row => tally.Add(row, labels[row], alarms[row]));
        return new(
            tally.Incidents.Count,
            tally.Incidents.Count(incident => incident.Caught),
            tally.FalseEpisodes.Count,
            counted.Count(row => !labels[row]),
            counted.Count(row => !labels[row] && alarms[row]),
            NabScore.Points(labels, alarms, probation: Math.Min(FirstRow, (int)(0.15 * labels.Length))));
    }

    public static AlarmScore Sum(IEnumerable<AlarmScore> scores) => scores.Aggregate((a, b) => new(
        a.Incidents + b.Incidents,
        a.Caught + b.Caught,
        a.False + b.False,
        a.NormalRows + b.NormalRows,
        a.FalseRows + b.FalseRows,
        (a.Nab.Won + b.Nab.Won, a.Nab.Most + b.Nab.Most)));
}
