namespace IdkS;

/// <summary>How features in different units are made comparable.</summary>
public enum Scaling
{
    /// <summary>Each feature is divided by its spread over the window, so units and offsets do not matter.</summary>
    Window,

    /// <summary>Features keep their units, as in the paper.</summary>
    None,
}
