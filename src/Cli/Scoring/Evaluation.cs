using System.Runtime.InteropServices;

namespace IdkS.Cli.Scoring;

/// <summary>Holds scores and alarms against labels. Add only rows that have a score, in order within each stream.</summary>
internal sealed class Evaluation
{
    private readonly List<double> _scores = [];
    private readonly List<bool> _labels = [];
    private readonly Dictionary<string, IncidentTally> _streams = [];

    public int Rows => _scores.Count;

    public IReadOnlyList<Incident> Incidents => [.. _streams.Values.SelectMany(tally => tally.Incidents).OrderBy(one => one.FirstRow)];

    public IReadOnlyList<FalseEpisode> FalseEpisodes =>
        [.. _streams.Values.SelectMany(tally => tally.FalseEpisodes).OrderBy(one => one.FirstRow)];

    public void Add(string stream, long row, bool label, double score, bool alarm)
    {
        _scores.Add(score);
        _labels.Add(label);
        (CollectionsMarshal.GetValueRefOrAddDefault(_streams, stream, out _) ??= new(stream)).Add(row, label, alarm);
    }

    /// <summary>Over all streams together. Null unless both normal rows and anomalies were added.</summary>
    public RocCurve? Roc() => RocCurve.Of(CollectionsMarshal.AsSpan(_scores), CollectionsMarshal.AsSpan(_labels));
}
