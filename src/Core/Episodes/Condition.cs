namespace IdkS.Episodes;

/// <summary>What one reading says of a fault.</summary>
internal enum Condition
{
    /// <summary>Nothing: it lacks the feature, came late, or was taken while the fault could not show.</summary>
    Unknown,
    Ordinary,

    /// <summary>It is ordinary, but its source is not yet sure that this is more than a dip.</summary>
    Recovering,
    Faulty,
}

/// <summary>How a fault stands at one reading, in the view of whatever found it.</summary>
/// <param name="Condition">Whether it is there.</param>
/// <param name="Shown">What the feature read and should have read, if the reading itself shows the fault.</param>
/// <param name="End">Set where the fault ends at once, and need not be watched for flapping.</param>
internal readonly record struct Standing(Condition Condition, (double Value, double Expected)? Shown = null, Outcome? End = null)
{
    /// <inheritdoc cref="Anomaly.Peers"/>
    public int? Peers { get; init; }

    public static Standing Ordinary => new(Condition.Ordinary);

    public static Standing Showing(double value, double expected) => new(Condition.Faulty, (value, expected));

    public static Standing Ended(Outcome outcome) => new(Condition.Unknown, End: outcome);
}

/// <summary>Says how faults stand at the latest reading: a detector, a stream's limits, or a device's group.</summary>
internal interface IFaultSource
{
    Standing StandingOf(FeatureFault fault);
}
