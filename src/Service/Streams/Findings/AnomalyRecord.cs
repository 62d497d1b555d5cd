using System.Text.Json.Serialization;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Streams.Findings;

/// <summary>An anomaly, as it is stored and served. Older rows lack the fields that have defaults.</summary>
/// <param name="Device">Which device it was, if several share the stream.</param>
/// <param name="Time">The device's time, or else <paramref name="ReceivedAt"/>.</param>
/// <param name="Reading">The reading's number in its stream.</param>
/// <param name="Episode">The id of the episode's first anomaly.</param>
internal sealed record AnomalyRecord(
    string Id,
    string Stream,
    string? Device,
    DateTime Time,
    DateTime ReceivedAt,
    string Partition,
    long Sequence,
    long Reading,
    double Normality,
    double Score,
    double Severity,
    string Episode,
    IReadOnlyList<Contribution> Features,
    AnomalyKind Kind = AnomalyKind.Value,
    double? DurationSeconds = null,
    bool Muted = false)
{
    /// <summary>For the kind <see cref="AnomalyKind.Peers"/>, how many other devices it was compared with.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Peers { get; init; }

    /// <summary>The first of an episode, with no device and no time of its own.</summary>
    /// <param name="verdict">It has an anomaly, and so its scores.</param>
    public static AnomalyRecord Of(string id, string stream, EventPosition position, Verdict verdict, bool muted) => new(
        id,
        stream,
        Device: null,
        position.EnqueuedAt,
        position.EnqueuedAt,
        position.Partition,
        position.Sequence,
        verdict.Reading,
        verdict.Normality!.Value,
        verdict.Score!.Value,
        verdict.Anomaly!.Severity,
        Episode: id,
        verdict.Anomaly.Features,
        verdict.Anomaly.Kind,
        verdict.Anomaly.Duration?.TotalSeconds,
        muted)
    {
        Peers = verdict.Anomaly.Peers,
    };

    /// <summary>As the detector gave it, but for the episode's number, which is not kept.</summary>
    public Anomaly AsDetected() => AsDetected(Severity, Features, Kind, DurationSeconds) with { Peers = Peers };

    public static Anomaly AsDetected(double severity, IReadOnlyList<Contribution> features, AnomalyKind kind, double? seconds) =>
        new(severity, Episode: 0, features) { Kind = kind, Duration = seconds is null ? null : TimeSpan.FromSeconds(seconds.Value) };
}
