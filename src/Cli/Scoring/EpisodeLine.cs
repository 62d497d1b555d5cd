using IdkS.Telemetry;
using IdkS.Web;

namespace IdkS.Cli.Scoring;

/// <summary>An episode on one line of a terminal.</summary>
internal static class EpisodeLine
{
    /// <summary>The severity is rounded down, as on the pages.</summary>
    public static string Of(string place, Anomaly peak) => Texts.Printable(FormattableString.Invariant(
        $"{place} severity {Math.Round(peak.Severity, 2, MidpointRounding.ToZero):0.00}: {AnomalySentence.Of(peak)}"));
}
