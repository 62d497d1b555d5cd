namespace IdkS.Meaning;

/// <summary>Directions, from 0 to a full turn or from half a turn below 0 to half a turn above.</summary>
internal static class Angles
{
    public static bool Fits(double value, double circle) => value >= -0.501 * circle && value <= 1.001 * circle;

    /// <summary>The shorter way round. A value that is on no circle is as far as it looks.</summary>
    public static double Turn(double from, double to, double circle) =>
        Fits(from, circle) && Fits(to, circle) ? Math.IEEERemainder(to - from, circle) : to - from;

    /// <summary>The circle on which a leap is an ordinary step, or 0 if there is none.</summary>
    public static double CircleCrossed(double from, double to, double movement)
    {
        // No step is ordinary for a feature that leaps all the time, and a drop to nothing is more often a fault.
        var leap = Math.Abs(to - from);
        var circle = leap > 180 ? 360 : Math.Tau;
        if (leap <= circle * 7 / 8 || movement >= circle / 12 || circle - leap > (to == 0 ? 3 : 6) * movement)
        {
            return 0;
        }

        var (low, high) = (Math.Min(from, to), Math.Max(from, to));
        var isWhole = double.IsInteger(from) && double.IsInteger(to);
        var onOneCircle = (circle == 360 || !isWhole) && Fits(low, circle) && Fits(high, circle) && (low >= 0 || high <= 0.501 * circle);
        return onOneCircle ? circle : 0;
    }
}
