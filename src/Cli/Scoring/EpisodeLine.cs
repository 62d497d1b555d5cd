using IdkS.Telemetry;
using IdkS.Web;

namespace IdkS.Cli.Scoring;

/// <summary>An episode on one line of a terminal.</summary>
internal static class EpisodeLine
{
    public static string Of(string place, Anomaly peak) => Of(place, peak.Severity, AnomalySentence.Of(peak));

    /// <summary>The severity is rounded down, as on the pages.</summary>
    public static string Of(string place, double severity, string sentence) => Texts.Printable(FormattableString.Invariant(
        $"{place} severity {Math.Round(severity, 2, MidpointRounding.ToZero):0.00}: {sentence}"));
}
