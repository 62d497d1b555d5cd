namespace IdkS.Episodes;

/// <summary>How a fault ended. Of several that are told as one, the last in this order speaks for all.</summary>
internal enum Outcome
{
    /// <summary>It is no longer watched: its stream is retired, or has no peers to be compared with.</summary>
    Retired,

    /// <summary>Its readings are back.</summary>
    Recovered,

    /// <summary>A person has called it normal, made the stream relearn, or changed the rule that it broke.</summary>
    Answered,

    /// <summary>It is still off, and now taken for normal.</summary>
    Accepted,
}

/// <param name="Outcome">How a fault or an episode ended.</param>
/// <param name="At">When the reading was received from which that holds. Null if that is unknown.</param>
internal sealed record Ending(Outcome Outcome, DateTime? At);
