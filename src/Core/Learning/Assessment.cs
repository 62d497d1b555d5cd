namespace IdkS.Learning;

/// <summary>What the model makes of a reading.</summary>
/// <param name="Normality">The paper's score.</param>
/// <param name="Rank">The ranking score.</param>
/// <param name="Novelty">The distance to the usual readings or to the recent ones, whichever is less.</param>
/// <param name="RunNovelty">The least novelty of this reading and the two before it.</param>
internal readonly record struct Assessment(double Normality, double Rank, float Novelty, float RunNovelty);
