using System.Text.Json.Serialization;

namespace IdkS.Service.Streams.Findings;

internal enum EpisodeStatus
{
    Open,
    Acknowledged,
    Normal,
}

/// <summary>The anomalies of one fault, as it is stored and served. All that describes one anomaly is its most severe one's.</summary>
/// <param name="Id">That of its first anomaly.</param>
/// <param name="StartedAt">When its first anomaly was received.</param>
/// <param name="LastAt">When its last was received; for a silence, when the stream came back.</param>
/// <param name="Ongoing">Whether the fault still lasts. Releases that did not know stored their episodes without it.</param>
/// <param name="Accepted">Whether it ended by lasting so long that it became the new normal.</param>
internal sealed record EpisodeRecord(
    string Id,
    string Stream,
    string? Device,
    AnomalyKind Kind,
    DateTime StartedAt,
    DateTime LastAt,
    long Anomalies,
    double Severity,
    IReadOnlyList<Contribution> Features,
    double? DurationSeconds,
    DateTime Time,
    long Reading,
    bool Muted,
    EpisodeStatus Status = EpisodeStatus.Open,
    string? Note = null,
    bool Ongoing = false,
    bool Accepted = false)
{
    /// <summary>When the readings were ordinary again. For an episode of an earlier release, when its last anomaly came.</summary>
    public DateTime? ResolvedAt
    {
        get => Ongoing ? null : field > LastAt ? field : LastAt;
        init;
    }

    /// <summary>The id of its incident. Null until the fleet has been told of it, and for an episode of an earlier release.</summary>
    public string? Incident { get; init; }

    /// <inheritdoc cref="AnomalyRecord.Peers"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Peers { get; init; }

    public static EpisodeRecord Of(AnomalyRecord only) => new(
        only.Episode,
        only.Stream,
        only.Device,
        only.Kind,
        only.ReceivedAt,
        only.ReceivedAt,
        Anomalies: 1,
        only.Severity,
        only.Features,
        only.DurationSeconds,
        only.Time,
        only.Reading,
        only.Muted)
    {
        Peers = only.Peers,
    };

    /// <param name="anomalies">At least one, newest first, as tables give them.</param>
    public static EpisodeRecord Of(IReadOnlyList<AnomalyRecord> anomalies) =>
        anomalies.Reverse().Skip(1).Aggregate(Of(anomalies[^1]), (episode, next) => episode.With(next));

    public EpisodeRecord With(AnomalyRecord next) => (next.Severity > Severity ? Of(next) : this) with
    {
        StartedAt = StartedAt,
        LastAt = next.ReceivedAt > LastAt ? next.ReceivedAt : LastAt,
        Anomalies = Anomalies + 1,
    };

    public EpisodeRecord Resolved(DateTime? at) => this with { Ongoing = false, ResolvedAt = at };

    /// <summary>Whether it knows of more than another record of the same episode.</summary>
    public bool IsAheadOf(EpisodeRecord other) =>
        (Anomalies, LastAt, ResolvedAt).CompareTo((other.Anomalies, other.LastAt, other.ResolvedAt)) > 0;

    /// <summary>Its most severe anomaly.</summary>
    public Anomaly AsDetected() => AnomalyRecord.AsDetected(Severity, Features, Kind, DurationSeconds) with { Peers = Peers };
}
