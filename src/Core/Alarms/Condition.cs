namespace IdkS.Alarms;

/// <summary>How a feature is at the latest reading, from best to worst.</summary>
internal enum Condition
{
    Ordinary,

    /// <summary>Its fault has lasted so long that it is now taken for normal.</summary>
    Accepted,

    /// <summary>It is ordinary again, but not yet for long enough to call its fault over.</summary>
    Recovering,
    Faulty,
}
