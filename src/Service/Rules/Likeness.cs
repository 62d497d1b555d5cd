using System.Text.Json.Serialization;
using IdkS.Anomalies;
using IdkS.Episodes;

namespace IdkS.Service.Rules;

/// <summary>One thing that one feature did in an episode which an operator called normal.</summary>
/// <param name="Evidence">How far past the detector's bar it went.</param>
/// <param name="Seconds">For a kind that has a duration, how long it lasted. 0 if that is unknown.</param>
internal sealed record Likeness(
    string Episode, AnomalyKind Kind, string Feature, double Value, double Expected, double Evidence, double Seconds)
{
    /// <summary>Up to this many times as large is still alike.</summary>
    public const double Margin = 1.5;

    /// <summary>Lesser causes are noise that happened to be high, and would not have alarmed alone.</summary>
    private const double LeastEvidence = 1.5;

    /// <summary>The same fault lasts for very different times, so it may take this many times the readings, and a recovery more.</summary>
    private const int LengthMargin = 2;

    /// <summary>In how many readings it was there. Null if it may last for any number.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Readings { get; init; }

    private double Deviation => Value - Expected;

    /// <summary>What an anomaly consists of. The first is its main cause.</summary>
    public static IEnumerable<Likeness> Of(Anomaly anomaly, string episode) => anomaly.Features
        .Select((cause, rank) => new Likeness(
            episode,
            rank == 0 || anomaly.Kind == AnomalyKind.Peers ? anomaly.Kind.Family : AnomalyKind.Value,
            anomaly.Kind == AnomalyKind.Silent ? "" : cause.Name,
            cause.Value,
            cause.Expected,
            Severity.EvidenceFor(anomaly.Severity) * Math.Sqrt(cause.Share / anomaly.Features[0].Share),
            anomaly.Duration?.TotalSeconds ?? 0))
        .Where((likeness, rank) => rank == 0 || likeness.Kind == AnomalyKind.Peers || likeness.Evidence >= LeastEvidence);

    /// <summary>A fault, as far and as long as it has gone.</summary>
    public static Likeness Of(FeatureFault fault, string episode) => new(
        episode, fault.Kind.Family, fault.Feature, fault.Value, fault.Expected, Severity.EvidenceFor(fault.Severity), fault.Seconds ?? 0)
    {
        Readings = fault.FaultyReadings,
    };

    /// <summary>The same for the most severe faults of an episode.</summary>
    public static List<Likeness> AllOf(Episode episode) =>
    [
        .. episode.Faults.OrderByDescending(fault => fault.Severity).Take(Normals.MostOfAnEpisode)
            .Select(fault => Of(fault, episode.Id ?? "")),
    ];

    /// <summary>The episode that was marked may go on for as long as it does.</summary>
    public bool Excuses(Likeness other) => other.Episode == Episode ? IsAsFar(other) : Covers(other);

    public bool Covers(Likeness other) => IsAsFar(other)
        && (Seconds == 0 || other.Seconds <= Margin * Seconds)
        && !(other.Readings > (LengthMargin * Readings) + FeatureFault.RecoveryReadings);

    private bool IsAsFar(Likeness other) => Feature == other.Feature && (Kind, other.Kind) switch
    {
        // Only a main cause has a kind, and a counter may be the main cause of one anomaly and a lesser cause of the next.
        (AnomalyKind.Rate, AnomalyKind.Rate or AnomalyKind.Value) or (AnomalyKind.Value, AnomalyKind.Rate) => IsNoLarger(other),
        _ when Kind != other.Kind => false,
        (AnomalyKind.Value, _) => (IsNoLarger(other) && (other.Value - Expected) / Deviation <= Margin) || IsWayBack(other),
        (AnomalyKind.Peers, _) => IsNoLarger(other),
        (AnomalyKind.Noisy, _) => other.Evidence <= Margin * Margin * Evidence,

        // The other kinds have no size but their length.
        _ => true,
    };

    private bool IsNoLarger(Likeness other) => other.Deviation / Deviation is >= 0 and <= Margin;

    private bool IsWayBack(Likeness other) =>
        -other.Deviation / Deviation is >= 0.5 and <= Margin && Math.Abs((other.Value - Expected) / Deviation) <= Margin - 1;
}
