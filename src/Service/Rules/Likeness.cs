using IdkS.Alarms;

namespace IdkS.Service.Rules;

/// <summary>One thing that one feature did in an episode which an operator called normal.</summary>
/// <param name="Evidence">How far past the detector's bar it went.</param>
/// <param name="Seconds">For a silence, how long it lasted.</param>
internal sealed record Likeness(
    string Episode, AnomalyKind Kind, string Feature, double Value, double Expected, double Evidence, double Seconds)
{
    /// <summary>Up to this many times as large is still alike.</summary>
    public const double Margin = 1.5;

    /// <summary>Lesser causes are noise that happened to be high, and would not have alarmed alone.</summary>
    private const double LeastEvidence = 1.5;

    private double Deviation => Value - Expected;

    /// <summary>What an anomaly consists of. The first is its main cause.</summary>
    public static IEnumerable<Likeness> Of(Anomaly anomaly, string episode) => anomaly.Features
        .Select((cause, rank) => new Likeness(
            episode,
            rank == 0 || anomaly.Kind == AnomalyKind.Peers ? FamilyOf(anomaly.Kind) : AnomalyKind.Value,
            anomaly.Kind == AnomalyKind.Silent ? "" : cause.Name,
            cause.Value,
            cause.Expected,
            Severity.EvidenceFor(anomaly.Severity) * Math.Sqrt(cause.Share / anomaly.Features[0].Share),
            anomaly.Duration?.TotalSeconds ?? 0))
        .Where((likeness, rank) => rank == 0 || likeness.Kind == AnomalyKind.Peers || likeness.Evidence >= LeastEvidence);

    public bool Covers(Likeness other) => Feature == other.Feature && (Kind, other.Kind) switch
    {
        // Only a main cause has a kind, and a counter may be the main cause of one anomaly and a lesser cause of the next.
        (AnomalyKind.Rate, AnomalyKind.Rate or AnomalyKind.Value) or (AnomalyKind.Value, AnomalyKind.Rate) => IsNoLarger(other),
        _ when Kind != other.Kind => false,
        (AnomalyKind.Value, _) => (IsNoLarger(other) && (other.Value - Expected) / Deviation <= Margin) || IsWayBack(other),
        (AnomalyKind.Peers, _) => IsNoLarger(other),
        (AnomalyKind.Silent, _) => other.Seconds <= Margin * Seconds,
        (AnomalyKind.Noisy, _) => other.Evidence <= Margin * Margin * Evidence,

        // The other kinds alarm as soon as they are known, so they have no size.
        _ => true,
    };

    /// <summary>Which of these a move is called depends on what came before it.</summary>
    private static AnomalyKind FamilyOf(AnomalyKind kind) =>
        kind is AnomalyKind.Jump or AnomalyKind.Shift or AnomalyKind.Drift or AnomalyKind.Schedule or AnomalyKind.Relation
            ? AnomalyKind.Value
            : kind;

    private bool IsNoLarger(Likeness other) => other.Deviation / Deviation is >= 0 and <= Margin;

    private bool IsWayBack(Likeness other) =>
        -other.Deviation / Deviation is >= 0.5 and <= Margin && Math.Abs((other.Value - Expected) / Deviation) <= Margin - 1;
}
