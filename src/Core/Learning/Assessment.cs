namespace IdkS.Learning;

/// <summary>What the model makes of a reading.</summary>
/// <param name="Normality">The paper's score.</param>
/// <param name="Rarity">How far the reading is outside the bulk, from about 0 to 4.</param>
/// <param name="Novelty">The distance to the kernel's nearest centres, or to the recent readings if that is less.</param>
internal readonly record struct Assessment(double Normality, double Rarity, float Novelty)
{
    // Distances well under a feature's width all count as near.
    private const double Near = 0.05;

    /// <summary>That of a reading which lies in no sphere, a whole width from any other.</summary>
    public static Assessment Unplaced => new(Normality: 0, Rarity: 4, Novelty: 1);

    /// <summary>The ranking score. Normality bottoms out at 0, so it takes a distance to tell 6 σ from 600 σ.</summary>
    public double Score => Rarity + (2 * Math.Log(1 + (Novelty / Near)));
}
