namespace IdkS.Learning;

/// <summary>What the model makes of a reading.</summary>
/// <param name="Normality">The paper's score.</param>
/// <param name="Rarity">How far the reading is outside the bulk, from about 0 to 4.</param>
/// <param name="Distance">The distance to the usual readings: the kernel's nearest centres.</param>
/// <param name="Novelty">That, or the distance to the recent readings if it is less.</param>
/// <param name="RunNovelty">The least novelty of this reading and the two before it.</param>
internal readonly record struct Assessment(double Normality, double Rarity, float Distance, float Novelty, float RunNovelty)
{
    // Distances well under a feature's width all count as near.
    private const double Near = 0.05;

    /// <summary>The ranking score. Normality bottoms out at 0, so it takes a distance to tell 6 σ from 600 σ.</summary>
    public double Score => Rarity + (2 * Math.Log(1 + (Novelty / Near)));
}
