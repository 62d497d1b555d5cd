namespace IdkS.Signals;

/// <summary>Fences learn one peak for each block of readings, so that an incident counts once, however many readings it has.</summary>
internal static class Blocks
{
    public const int Length = 100;

    /// <summary>Blocks double from this length, so that a short file has a fence too.</summary>
    public const int FirstLength = 32;

    /// <summary>The peaks of averages vary too much to be judged by fewer. A jump needs only one.</summary>
    public const int LeastForAverages = 6;

    /// <summary>A bar that rests on this many readings is twice as high: a short record is soon beaten by chance.</summary>
    private const double DoubtfulReadings = 80;

    /// <summary>What a bar is raised by, because it rests on only some blocks.</summary>
    public static double Youth(int blocks)
    {
        var (readings, later) = ((long)FirstLength, blocks - 1);
        for (; later > 0 && readings < Length; later--)
        {
            readings *= 2;
        }

        return 1 + (DoubtfulReadings / (readings + (Length * Math.Max(0, later))));
    }
}
