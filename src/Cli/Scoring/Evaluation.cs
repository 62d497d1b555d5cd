using System.Runtime.InteropServices;

namespace IdkS.Cli.Scoring;

/// <summary>Holds scores and alarms against labels. Add only rows that have a score, in order within each stream.</summary>
internal sealed class Evaluation
{
    private readonly List<double> scores = [];
    private readonly List<bool> labels = [];
    private readonly Dictionary<string, IncidentTally> streams = [];

    public int Rows => scores.Count;

    public IReadOnlyList<Incident> Incidents => [.. streams.Values.SelectMany(tally => tally.Incidents).OrderBy(one => one.FirstRow)];

    public IReadOnlyList<FalseEpisode> FalseEpisodes =>
        [.. streams.Values.SelectMany(tally => tally.FalseEpisodes).OrderBy(one => one.FirstRow)];

    public void Add(string stream, long row, bool label, double score, bool alarm)
    {
        scores.Add(score);
        labels.Add(label);
        (CollectionsMarshal.GetValueRefOrAddDefault(streams, stream, out _) ??= new(stream)).Add(row, label, alarm);
    }

    /// <summary>Over all streams together. Null unless both normal rows and anomalies were added.</summary>
    public RocCurve? Roc() => RocCurve.Of(CollectionsMarshal.AsSpan(scores), CollectionsMarshal.AsSpan(labels));
}
