namespace IdkS.Anomalies;

/// <summary>The scale of severities. Evidence of 1 gives 0.47, 10 gives 0.73, and 1,000 gives 0.88.</summary>
internal static class Severity
{
    private const double Gain = 1.4;

    public static double Of(double evidence)
    {
        var size = Math.Log(1 + (Gain * evidence));
        return size / (1 + size);
    }

    public static double EvidenceFor(double severity) => (Math.Exp(severity / (1 - severity)) - 1) / Gain;
}
