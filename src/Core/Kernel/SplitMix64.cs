namespace IdkS.Kernel;

/// <summary>The SplitMix64 generator. Its whole state is one number, so a saved stream continues the same sequence anywhere.</summary>
internal sealed class SplitMix64(ulong state)
{
    public ulong State { get; set; } = state;

    /// <summary>A whole number from 0 up to, but not including, <paramref name="bound"/>.</summary>
    public int Next(int bound)
    {
        var mixed = State += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return (int)Math.BigMul(mixed ^ (mixed >> 31), (ulong)bound, out _);
    }
}
