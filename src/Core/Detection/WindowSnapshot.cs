namespace IdkS;

/// <summary>A copy of a detector's recent readings, oldest first, for plots.</summary>
/// <param name="FirstReading">The number of the oldest reading.</param>
/// <param name="Features">The features' names.</param>
/// <param name="Values">For each feature, its value in each reading: NaN before it first appeared, and while it is missing now.</param>
/// <param name="Scores">Each reading's ranking score, to about three digits: NaN during warm-up.</param>
/// <param name="Anomalies">Whether each reading raised an alarm.</param>
public sealed record WindowSnapshot(
    long FirstReading, IReadOnlyList<string> Features, IReadOnlyList<double[]> Values, double[] Scores, bool[] Anomalies)
{
    /// <summary>The time that each reading was judged at, or null if it had no plausible one. Late readings keep their place.</summary>
    public IReadOnlyList<DateTimeOffset?> Times { get; init; } = new DateTimeOffset?[Scores.Length];
}
