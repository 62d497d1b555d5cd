namespace IdkS.Cli.Reporting;

/// <summary>A place worth a look: an episode, or, for a method that raises no alarms, a peak of the score.</summary>
/// <param name="Reading">The peak's number in its stream, from 1.</param>
/// <param name="Peak">The most severe row.</param>
/// <param name="Anomaly">The peak's alarm, if it raised one.</param>
internal sealed record Highlight(long Reading, Sample Peak, Anomaly? Anomaly)
{
    public long FirstRow { get; init; } = Peak.Row;

    public long? FirstTime { get; init; } = Peak.Time;

    public long LastRow { get; init; } = Peak.Row;

    public int Anomalies { get; init; } = Anomaly is null ? 0 : 1;

    public double Score => Peak.Series[0];

    public double Importance => Anomaly?.Severity ?? Score;

    public Highlight Join(Highlight next) => (next.Importance > Importance ? next : this) with
    {
        FirstRow = FirstRow,
        FirstTime = FirstTime,
        LastRow = next.LastRow,
        Anomalies = Anomalies + next.Anomalies,
    };
}
