namespace IdkS;

/// <summary>What a detector made of one reading.</summary>
/// <param name="Reading">The reading's number in its stream, from 1.</param>
/// <param name="Normality">The IDK-S score, from 0 to 1; lower is stranger. Null during warm-up, but for an anomaly.</param>
/// <param name="Score">The ranking score, always finite; higher is stranger. Null during warm-up, but for an anomaly.</param>
/// <param name="Anomaly">The alarm that the reading raised, if any.</param>
public readonly record struct Verdict(long Reading, double? Normality, double? Score, Anomaly? Anomaly);

/// <summary>An alarm, with its explanation.</summary>
/// <param name="Severity">From 0 to 1; it keeps growing with the deviation.</param>
/// <param name="Episode">The number of the first reading in this run of neighbouring anomalies.</param>
/// <param name="Features">The main causes, largest share first: one to five.</param>
public sealed record Anomaly(double Severity, long Episode, IReadOnlyList<Contribution> Features)
{
    /// <summary>What is wrong with the first of <see cref="Features"/>.</summary>
    public AnomalyKind Kind { get; init; }

    /// <summary>How long it has been stuck, missing, silent or out of rhythm. Null for other kinds, and without times.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>For <see cref="AnomalyKind.Peers"/>, how many other devices it was compared with.</summary>
    internal int? Peers { get; init; }
}

/// <summary>One feature's part in an anomaly.</summary>
/// <param name="Name">The feature's name.</param>
/// <param name="Value">What it read.</param>
/// <param name="Expected">What it should have read, in its own unit.</param>
/// <param name="Share">Its share of the deviation, from 0 to 1.</param>
public readonly record struct Contribution(string Name, double Value, double Expected, double Share);
