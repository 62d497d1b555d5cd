using IdkS.Learning;

namespace IdkS.Detection;

/// <summary>What a <see cref="Sensitivity"/> means.</summary>
/// <param name="Run">The excess over the fence that three readings in a row must pass.</param>
/// <param name="Single">The excess that one reading must pass alone.</param>
/// <param name="Isolation">How many radii from the nearest centres such a reading must also be.</param>
/// <param name="Range">How many times its reach one feature must stray, to alarm however many others are calm.</param>
internal readonly record struct Thresholds(double Run, double Single, double Isolation, double Range)
{
    private static readonly Thresholds Low = new(Run: 8, Single: 16, Isolation: 2, Range: 3.5);
    private static readonly Thresholds Normal = new(Run: 4.5, Single: 9, Isolation: 1.5, Range: 2.1);
    private static readonly Thresholds High = new(Run: 1.4, Single: 2, Isolation: 1, Range: 1.7);

    /// <summary>The thresholds, raised while the fences rest on so few blocks that they may be far too low.</summary>
    public static Thresholds For(Sensitivity sensitivity, int blocks)
    {
        var settled = sensitivity switch { Sensitivity.Low => Low, Sensitivity.High => High, _ => Normal };
        var doubt = Math.Max(0, (1.0 / Math.Max(1, blocks)) - (1.0 / Model.UsualFenceBlocks));
        return settled with
        {
            Run = settled.Run * (1 + (1.5 * doubt)),
            Single = settled.Single * (1 + (1.5 * doubt)),
            Range = settled.Range * (1 + (0.5 * doubt)),
        };
    }
}
