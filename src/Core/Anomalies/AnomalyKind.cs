namespace IdkS;

/// <summary>What is wrong with the feature that an anomaly names first. Later releases may add kinds.</summary>
public enum AnomalyKind
{
    /// <summary>It reads what it never does.</summary>
    Value,

    /// <summary>It moved far more suddenly than it does, though within its range.</summary>
    Jump,

    /// <summary>It moved to another level and stayed there.</summary>
    Shift,

    /// <summary>It has crept away from the level that it used to hold.</summary>
    Drift,

    /// <summary>It swings or switches more than it does.</summary>
    Noisy,

    /// <summary>It swings or switches less than it does.</summary>
    Calm,

    /// <summary>It has stayed high, or low, for far longer than it does: a cycle or a pulse has stopped.</summary>
    Rhythm,

    /// <summary>It reads what it never does at this time of the day or week.</summary>
    Schedule,

    /// <summary>It is a counter, and counts faster or slower than it does.</summary>
    Rate,

    /// <summary>It is a counter, and fell.</summary>
    Reset,

    /// <summary>It has repeated one value for far longer than it does.</summary>
    Stuck,

    /// <summary>It has been absent, or an error code, for far longer than it is, while readings went on.</summary>
    Missing,

    /// <summary>The whole stream sent nothing for far longer than it does.</summary>
    Silent,

    /// <summary>It has passed a limit that an operator set. A detector alone never gives this kind.</summary>
    Limit,

    /// <summary>It no longer fits the device's other features. What they imply is the expected value.</summary>
    Relation,

    /// <summary>
    /// It no longer fits its group, whose other devices imply the expected value. A detector alone never gives this kind.
    /// </summary>
    Peers,
}
