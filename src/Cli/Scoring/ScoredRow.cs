using IdkS.Service.Incidents;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>A row of a file with what was made of it. The scores are null during warm-up.</summary>
/// <param name="Detector">The stream's live detector. The paper's methods have none.</param>
internal readonly record struct ScoredRow(FileRow Row, double? Normality, double? Score, Anomaly? Anomaly, Detector? Detector = null)
{
    /// <summary>What would have been its anomaly, had no rule muted it.</summary>
    public Anomaly? Muted => Record is { Muted: true } ? Record.AsDetected() : null;

    /// <summary>Its anomaly, muted or not, as the service would store it.</summary>
    public AnomalyRecord? Record { get; init; }

    /// <summary>The episodes that it began, made worse or ended.</summary>
    public EpisodeNews[]? News { get; init; }

    /// <summary>The number of its anomaly's incident, from 1; 0 if it has none.</summary>
    public int Incident { get; init; }

    /// <summary>It has a line in the output, but gave no reading.</summary>
    public bool IsPassedOver { get; init; }

    public ScoredRow With(Anomaly anomaly, AnomalyRecord record) => this with { Anomaly = record.Muted ? null : anomaly, Record = record };
}
