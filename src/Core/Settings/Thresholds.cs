namespace IdkS.Settings;

/// <summary>The evidence that each sensitivity asks of an alarm. Evidence is a signal divided by its bar.</summary>
internal static class Thresholds
{
    /// <summary>It about halves the episodes.</summary>
    public const double Low = 2;

    public const double Normal = 1;

    /// <summary>It about doubles the episodes. Every sensitivity follows evidence from here on, so all of them learn the same.</summary>
    public const double High = 0.75;
}
