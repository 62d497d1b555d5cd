using IdkS.Cli.Scoring;
using IdkS.Service.Groups;

namespace IdkS.Cli.Reporting;

/// <summary>The JSON that the report's script reads.</summary>
internal static class ReportData
{
    private const double RocResolution = 0.001;

    public static object? Evaluation(Evaluation? evaluation) =>
        evaluation is null ? null : new { roc = Roc(evaluation.Roc()), evaluation.Incidents, evaluation.FalseEpisodes };

    public static IEnumerable<object> Incidents(FileFleet? fleet) => fleet?.Incidents.Select((incident, index) => new
    {
        id = index + 1,
        incident.Group,
        incident.Title,
        startedAt = incident.StartedAt == default ? (DateTime?)null : incident.StartedAt,
        ongoing = incident.ResolvedAt is null,
        outcome = incident.Outcome is { } outcome ? Choice.Spell(outcome) : null,
        incident.Severity,
        incident.StreamCount,
    }) ?? Enumerable.Empty<object>();

    /// <summary>Those that were large enough to be compared.</summary>
    public static IEnumerable<GroupPicture> Groups(FileFleet? fleet) => fleet?.Fleet.Groups
        .Where(group => group.Value.Group.Overview.Starts.Count > 0)
        .Select(group => GroupPicture.Of(group.Key, [.. group.Value.Group.Members.Select(member => member.Stream)], fleet.Fleet)) ?? [];

    public static object Stream(StreamRecord stream, Trace trace) => new
    {
        stream.Id,
        stream.Readings,
        rowDeltas = Compact.Deltas(trace.Points.Select(point => (long?)point.Row)),
        timeDeltas = trace.Points.Any(point => point.Time is not null)
            ? Compact.Deltas(trace.Points.Select(point => point.Time))
            : null,
        scores = trace.Series(0).Select(score => Compact.Round(score)),
        features = Features(stream, trace),
        anomalyRowDeltas = Compact.Deltas(stream.Anomalies.Select(anomaly => (long?)anomaly.Row)),
        anomalyScores = stream.Anomalies.Select(anomaly => Compact.Round(anomaly.Score)),
        highlights = stream.Highlights.Select(highlight => Highlight(highlight, stream)),
    };

    private static IEnumerable<object> Features(StreamRecord stream, Trace trace)
    {
        var (types, missing) = (stream.FeatureTypes(), stream.MissingFeatures());
        return stream.Features.Select((name, i) => new
        {
            name,
            type = Choice.Spell(types.GetValueOrDefault(name)),
            missing = missing.Contains(name),
            values = Compact.Signal(trace.Series(Sample.ValueOf(i))),
            implied = stream.Misfits.Contains(name) ? Compact.Signal(trace.Series(Sample.ImpliedOf(i))) : null,
        });
    }

    private static object Highlight(Highlight highlight, StreamRecord stream) => new
    {
        highlight.FirstRow,
        highlight.FirstTime,
        highlight.LastRow,
        highlight.Anomalies,
        highlight.Peak.Row,
        highlight.Peak.Time,
        score = Compact.Round(highlight.Score),
        highlight.Anomaly?.Severity,
        kind = highlight.Anomaly is { } anomaly ? Choice.Spell(anomaly.Kind) : null,
        highlight.Anomaly?.Peers,
        incident = stream.Incidents.GetValueOrDefault(highlight.Anomaly?.Episode ?? 0),
        durationSeconds = highlight.Anomaly?.Duration?.TotalSeconds,
        features = (highlight.Anomaly?.Features ?? [])
            .Select(cause => new { cause.Name, cause.Value, cause.Expected, share = Compact.Round(cause.Share, 3) }),
    };

    /// <summary>The curve has a point for each distinct score, far more than a plot has pixels.</summary>
    private static object? Roc(RocCurve? curve)
    {
        if (curve is null)
        {
            return null;
        }

        var points = curve.Points
            .DistinctBy(point => Math.Ceiling((point.FalsePositiveRate + point.TruePositiveRate) / RocResolution))
            .Append(curve.Points[^1])
            .Select(point => new[] { Compact.Round(point.FalsePositiveRate), Compact.Round(point.TruePositiveRate) });
        return new { curve.Auc, points };
    }
}
