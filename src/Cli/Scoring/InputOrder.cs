namespace IdkS.Cli.Scoring;

/// <summary>
/// Prints a line for each row, in the order of the input. Rows that made one reading share its scores, and its anomaly goes to the
/// row of the feature that caused it.
/// </summary>
internal sealed class InputOrder(ScoreCsv csv)
{
    private readonly PriorityQueue<Line, long> _waiting = new();
    private long _next = 1;

    public void Add(in ScoredRow scored)
    {
        var (row, reading) = (scored.Row, scored.Row.Reading);
        var (anomaly, isMuted) = (scored.Anomaly ?? scored.Muted, scored.Muted is not null);
        var line = new Line(reading.Stream, reading.Time, scored.Normality, scored.Score, anomaly, isMuted, scored.Incident);
        var cause = row.RowOf(anomaly);
        _waiting.Enqueue(line, cause);
        foreach (var part in row.Parts ?? [])
        {
            if (part.Number != cause)
            {
                _waiting.Enqueue(line with { Anomaly = null, IsMuted = false, Incident = 0 }, part.Number);
            }
        }

        for (; _waiting.TryPeek(out line, out var number) && number == _next; _next++)
        {
            csv.Write(number, line.Stream, line.Time, line.Normality, line.Score, _waiting.Dequeue().Anomaly, line.IsMuted, line.Incident);
        }
    }

    private readonly record struct Line(
        string Stream, DateTimeOffset? Time, double? Normality, double? Score, Anomaly? Anomaly, bool IsMuted, int Incident);
}
