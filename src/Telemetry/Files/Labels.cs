using System.Globalization;
using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry.Files;

/// <summary>Ground truth as data sets spell it.</summary>
internal static class Labels
{
    public static bool Parse(string text, Func<string> where) => text.ToLowerInvariant() switch
    {
        "0" or "false" or "no" or "normal" or "ok" => false,
        "1" or "true" or "yes" or "anomaly" or "anomalous" or "abnormal" or "outlier" => true,
        _ when double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out var number) && number is 0 or 1 => number == 1,
        _ => throw new BadFileException($"{where()}: the label is {Texts.Quote(text)}; it must be 1 for an anomaly, or 0."),
    };

    /// <summary>A feature of this name would give the answer away.</summary>
    public static bool IsLikelyName(string name) => Vocabulary.Key(name) is "label" or "anomaly" or "isanomaly" or "outlier";
}
