namespace IdkS;

/// <summary>What a feature's values mean. A detector finds that out by itself, unless it is told.</summary>
public enum FeatureType
{
    /// <summary>Every value is judged as it is, and none is taken for an error code.</summary>
    Gauge,

    /// <summary>A running total, which may reset or wrap. It is judged by its rate.</summary>
    Counter,

    /// <summary>A direction in degrees. It is judged on its circle.</summary>
    Angle,
}
