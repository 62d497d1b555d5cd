namespace IdkS;

/// <summary>How strange a reading must be to raise an alarm.</summary>
public enum Sensitivity
{
    /// <summary>Only gross deviations alarm.</summary>
    Low,

    /// <summary>Few alarms, and next to none on a healthy, steady signal.</summary>
    Normal,

    /// <summary>Catches more incidents, at the price of more false alarms.</summary>
    High,
}
