using System.Text.Json.Serialization;
using IdkS.Episodes;
using IdkS.Service.Rules;

namespace IdkS.Service.Streams.Findings;

internal enum EpisodeStatus
{
    Open,
    Acknowledged,
    Normal,
}

/// <summary>The anomalies of one fault, as it is stored and served.</summary>
/// <remarks>What describes one anomaly is its most severe one's, but for how far and how long the first cause has gone.</remarks>
/// <param name="Id">That of its first anomaly.</param>
/// <param name="StartedAt">When its first anomaly was received.</param>
/// <param name="LastAt">When its last was received; for a silence, when the stream came back.</param>
/// <param name="Ongoing">Whether the fault still lasts. Releases that did not know stored their episodes without it.</param>
/// <param name="Accepted">Whether its outcome is that.</param>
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
    /// <summary>A record is brought up to date when its fault has gone this many times as far, or lasted this many times as long.</summary>
    private const double Further = 1.05, Longer = 1.1;

    /// <summary>A jump that has lasted this many readings, and gone on growing, is a shift.</summary>
    private const int LongestJump = 10;

    /// <summary>When it ended, and no earlier than its last anomaly.</summary>
    public DateTime? ResolvedAt
    {
        get => Ongoing ? null : field > LastAt ? field : LastAt;
        init;
    }

    /// <summary>Null while it goes on. A row that does not say ended as its other fields suggest.</summary>
    public Outcome? Outcome
    {
        get => Ongoing ? null : field ?? (Accepted ? IdkS.Episodes.Outcome.Accepted : IdkS.Episodes.Outcome.Recovered);
        init;
    }

    /// <summary>Counts its changes, so that a late copy never replaces a newer one.</summary>
    [StoredOnly]
    public long Updates { get; init; }

    /// <summary>When it was known to have ended, by the device's clock.</summary>
    [StoredOnly]
    public DateTime? EndKnownAt { get; init; }

    /// <summary>Once it has ended, how far and how long each of its faults went.</summary>
    [StoredOnly]
    public IReadOnlyList<Likeness>? Extent { get; init; }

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
        Updates = Updates,
    };

    public bool IsOutgrownBy(Episode episode) =>
        MainFaultIn(episode) is { } fault && (HasGoneFurther(fault) || fault.Seconds > Longer * DurationSeconds);

    /// <summary>The record with its first cause as far and as long as that has gone.</summary>
    public EpisodeRecord Reaching(Episode episode) => MainFaultIn(episode) switch
    {
        null => this,
        var fault when HasGoneFurther(fault) => this with
        {
            Kind = Kind == AnomalyKind.Jump && fault.FaultyReadings >= LongestJump ? AnomalyKind.Shift : Kind,
            Features = [Features[0] with { Value = fault.Value, Expected = fault.Expected }, .. Features.Skip(1)],
        },
        var fault => fault.Seconds > DurationSeconds ? this with { DurationSeconds = fault.Seconds } : this,
    };

    public EpisodeRecord GoingOn() => this with { Ongoing = true, Accepted = false, EndKnownAt = null, Extent = null };

    /// <param name="knownAt">By the device's clock.</param>
    public EpisodeRecord Ended(Ending ending, DateTime? knownAt) => this with
    {
        Ongoing = false,
        Outcome = ending.Outcome,
        Accepted = ending.Outcome == IdkS.Episodes.Outcome.Accepted,
        LastAt = Kind == AnomalyKind.Silent && ending.At > LastAt ? ending.At.Value : LastAt,
        ResolvedAt = ending.At,
        EndKnownAt = knownAt ?? Time,
    };

    /// <summary>Whether it knows of more than another record of the same episode.</summary>
    public bool IsAheadOf(EpisodeRecord other) =>
        (Updates, Anomalies, LastAt, ResolvedAt).CompareTo((other.Updates, other.Anomalies, other.LastAt, other.ResolvedAt)) > 0;

    /// <summary>Its most severe anomaly.</summary>
    public Anomaly AsDetected() => AnomalyRecord.AsDetected(Severity, Features, Kind, DurationSeconds) with { Peers = Peers };

    private FeatureFault? MainFaultIn(Episode episode) =>
        episode.Faults.Find(fault => fault.IsLike(Kind, Kind == AnomalyKind.Silent ? "" : Features[0].Name));

    private bool HasGoneFurther(FeatureFault fault) =>
        Kind.HasDistance && (fault.Value - fault.Expected) / (Features[0].Value - Features[0].Expected) > Further;
}
