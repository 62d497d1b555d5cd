using IdkS.Learning;

namespace IdkS.Detection;

/// <summary>What a <see cref="Sensitivity"/> means.</summary>
/// <param name="Isolation">How many radii from its nearest centres a reading must be, for a run or a single to count.</param>
/// <param name="Run">The excess over their fence that three readings in a row must pass.</param>
/// <param name="Single">The excess that one reading must pass alone.</param>
/// <param name="Apart">The novelty, in radii, at which one reading need only be unusual.</param>
/// <param name="Range">How many times its reach one feature must stray, to alarm however many others are calm.</param>
internal readonly record struct Thresholds(double Isolation, double Run, double Single, double Apart, double Range)
{
    private static readonly Thresholds Low = new(Isolation: 2, Run: 8, Single: 18, Apart: 30, Range: 3.5);
    private static readonly Thresholds Normal = new(Isolation: 1.5, Run: 4, Single: 9, Apart: 14, Range: 2.1);
    private static readonly Thresholds High = new(Isolation: 1, Run: 1.1, Single: 1.3, Apart: 6, Range: 1.7);

    /// <summary>The thresholds, raised while the fences rest on so few blocks that they may be far too low.</summary>
    public static Thresholds For(Sensitivity sensitivity, int blocks)
    {
        var settled = sensitivity switch { Sensitivity.Low => Low, Sensitivity.High => High, _ => Normal };
        var doubt = Math.Max(0, (1.0 / Math.Max(1, blocks)) - (1.0 / Model.UsualFenceBlocks));
        return settled with
        {
            Run = settled.Run * (1 + (1.5 * doubt)),
            Single = settled.Single * (1 + (1.5 * doubt)),
            Apart = settled.Apart * (1 + (1.5 * doubt)),
            Range = settled.Range * (1 + (0.5 * doubt)),
        };
    }
}
