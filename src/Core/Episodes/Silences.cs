using IdkS.Anomalies;

namespace IdkS.Episodes;

internal static class Silences
{
    /// <summary>The anomaly of a pause, if that is longer than its stream is allowed.</summary>
    /// <param name="seconds">The pause.</param>
    /// <param name="allowed">Null while too little is known.</param>
    /// <param name="feature">Any of the stream's, since an anomaly needs one.</param>
    /// <param name="last">That feature's latest value.</param>
    public static Anomaly? Judge(double seconds, double? allowed, string feature, double last) => seconds > allowed
        ? new(Severity.Of(seconds / allowed.Value), Episode: 0, [new(feature, last, last, Share: 1)])
        {
            Kind = AnomalyKind.Silent,
            Duration = TimeSpan.FromSeconds(seconds),
        }
        : null;
}
