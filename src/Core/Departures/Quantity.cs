namespace IdkS.Departures;

/// <summary>What has left its normal.</summary>
internal enum Quantity
{
    Value,

    /// <summary>A counter's rate.</summary>
    Rate,

    /// <summary>The average step.</summary>
    Noise,

    /// <summary>Something that only the signals saw, before they got used to it. Only a move the other way shows its end.</summary>
    Unseen,
}
