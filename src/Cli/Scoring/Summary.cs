using System.Runtime.InteropServices;
using IdkS.Service.Incidents;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>What <c>idks score</c> says at its end.</summary>
internal sealed class Summary(bool raisesAlarms, bool hasLabels)
{
    private const int EpisodesListed = 10;

    private readonly Dictionary<string, bool> _streams = [];
    private readonly HashSet<(string Stream, long Episode)> _episodes = [];
    private readonly List<Peak> _mostSevere = [];
    private long _readings;
    private long _anomalies;
    private long _muted;

    public Evaluation? Evaluation { get; } = hasLabels ? new() : null;

    public void Add(in ScoredRow scored)
    {
        if (scored.IsPassedOver)
        {
            return;
        }

        var (row, anomaly) = (scored.Row, scored.Anomaly);
        ref var isScored = ref CollectionsMarshal.GetValueRefOrAddDefault(_streams, row.Reading.Stream, out _);
        _readings++;
        _anomalies += anomaly is null ? 0 : 1;
        _muted += scored.Muted is null ? 0 : 1;
        isScored |= scored.Score is not null;
        if (anomaly is not null)
        {
            _episodes.Add((row.Reading.Stream, anomaly.Episode));
            Offer(new(row.Reading.Stream, row.RowOf(anomaly), anomaly));
        }

        if (scored is { Score: { } score, Row.Label: { } label })
        {
            Evaluation?.Add(row.Reading.Stream, row.Number, label, score, anomaly is not null);
        }
    }

    public IEnumerable<string> Lines(IReadOnlyList<IncidentRecord> incidents)
    {
        var read = $"Read {Messages.Count(_readings, "reading")} in {Messages.Count(_streams.Count, "stream")}";
        yield return raisesAlarms
            ? $"{read}: {Messages.Count(_anomalies, "anomaly", "anomalies")} in {Messages.Count(_episodes.Count, "episode")}."
            : $"{read}. This method only scores; it raises no alarms.";

        if (_muted > 0)
        {
            yield return $"Rules muted {Messages.Count(_muted, "more anomaly", "more anomalies")}.";
        }

        foreach (var line in incidents.Count > 0 && incidents.Count < _episodes.Count ? IncidentLines(incidents) : EpisodeLines())
        {
            yield return line;
        }

        if (_streams.Where(stream => !stream.Value).Select(stream => stream.Key).ToArray() is [_, ..] warming)
        {
            yield return _streams.Count == 1
                ? "The file ended during warm-up, so nothing was scored. Give it more readings."
                : $"{Messages.Count(warming.Length, "stream")} ended during warm-up, unscored: {Messages.List(warming, most: 5)}";
        }

        if (Evaluation is null)
        {
            yield break;
        }

        yield return Evaluation.Roc() is { } roc
            ? FormattableString.Invariant($"AUC: {roc.Auc:F4} over {Messages.Count(Evaluation.Rows, "labelled reading")} with a score")
            : "No AUC: it needs both normal and anomalous labels among the readings with a score.";
        if (raisesAlarms)
        {
            var labelled = Evaluation.Incidents;
            yield return $"Incidents caught: {labelled.Count(incident => incident.Caught)} of {labelled.Count}";
            yield return $"False episodes: {Evaluation.FalseEpisodes.Count}";
        }
    }

    private static IEnumerable<string> IncidentLines(IReadOnlyList<IncidentRecord> incidents) =>
    [
        $"They make {Messages.Count(incidents.Count, "incident")}.",
        .. incidents.Index().OrderByDescending(entry => entry.Item.Severity).Take(EpisodesListed).OrderBy(entry => entry.Index)
            .Select(entry => EpisodeLine.Of($"  Incident {entry.Index + 1},", entry.Item.Severity, entry.Item.Title)),
        .. Rest(incidents.Count, "incident"),
    ];

    private static string[] Rest(int count, string noun) =>
        count > EpisodesListed ? [$"  Those are the {EpisodesListed} most severe. --report lists every {noun}."] : [];

    private IEnumerable<string> EpisodeLines() => _mostSevere.OrderBy(peak => peak.Row)
        .Select(peak => EpisodeLine.Of($"  Row {peak.Row},{(_streams.Count > 1 ? $" {peak.Stream}," : "")}", peak.Anomaly))
        .Concat(Rest(_episodes.Count, "episode"));

    /// <summary>Keeps the peak of each of the most severe episodes.</summary>
    private void Offer(Peak next)
    {
        var rival = _mostSevere.Find(peak => (peak.Stream, peak.Anomaly.Episode) == (next.Stream, next.Anomaly.Episode))
            ?? (_mostSevere.Count < EpisodesListed ? null : _mostSevere.MinBy(peak => peak.Anomaly.Severity));
        if (rival is null || (next.Anomaly.Severity > rival.Anomaly.Severity && _mostSevere.Remove(rival)))
        {
            _mostSevere.Add(next);
        }
    }

    private sealed record Peak(string Stream, long Row, Anomaly Anomaly);
}
