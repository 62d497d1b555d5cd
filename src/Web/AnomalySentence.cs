using System.Globalization;
using System.Text.Json;

namespace IdkS.Web;

/// <summary>An anomaly in an operator's words, as plain text. The pages fill the same templates in <c>Shared/sentence.js</c>.</summary>
internal static class AnomalySentence
{
    private static readonly Wording Words = Wording.Read();
    private static readonly (int Seconds, string Name)[] Units = [(86_400, "day"), (3600, "hour"), (60, "minute"), (1, "second")];

    /// <summary>The feature's name is the user's text, unescaped.</summary>
    /// <param name="isBrief">Where a kind has two sentences, gives only the first.</param>
    public static string Of(Anomaly anomaly, bool isBrief = false)
    {
        var (name, value, expected, _) = anomaly.Features[0];
        var template = Words.Kinds.GetValueOrDefault(JsonNamingPolicy.CamelCase.ConvertName($"{anomaly.Kind}"), Words.OtherKinds);
        template = isBrief && template.Split(". ") is [var first, _, ..] ? $"{first}." : template;
        var gap = Math.Abs(value - expected);
        var compares = template.Split('{', '}').Any(part => part is "expected" or "limit");
        string Fill(string field) => field switch
        {
            "feature" => name,
            "value" => compares ? Number(value, gap, 4) : Number(value, 0, 7),
            "expected" => Number(expected, gap, 3),
            "limit" => Number(expected, 0, 15),
            "peers" => Number(anomaly.Peers ?? 0, 0, 4),
            "duration" => anomaly.Duration is { } duration ? Duration(duration.TotalSeconds) : Words.UnknownDuration,
            _ => field.Split('|')[value > expected ? 0 : 1],
        };

        return string.Concat(template.Split('{', '}').Select((part, index) => index % 2 == 0 ? part : Fill(part)));
    }

    /// <summary>With every whole digit, and enough to show a difference the size of <paramref name="gap"/>.</summary>
    private static string Number(double value, double gap, int leastDigits)
    {
        var size = Math.Abs(value);
        if (size == 0)
        {
            return "0";
        }

        var (wholeDigits, isPlain) = (Math.Floor(Math.Log10(size)) + 1, size is >= 1e-5 and < 1e13);
        var needed = Math.Max(gap > 0 ? Math.Ceiling(Math.Log10(size / gap)) + 2 : 0, isPlain ? wholeDigits : 0);
        var digits = (int)Math.Clamp(needed, leastDigits, 15);
        var format = isPlain ? $"#,0.{new string('#', digits - (int)wholeDigits)}" : $"0.{new string('#', digits - 1)}e0";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    private static string Duration(double seconds)
    {
        var (length, unit) = Units.FirstOrDefault(unit => seconds >= 2 * unit.Seconds, Units[^1]);
        var count = Number(seconds < 2 ? seconds : Math.Round(seconds / length, MidpointRounding.AwayFromZero), 0, 2);
        return $"{count} {unit}{(count == "1" ? "" : "s")}";
    }

    private sealed record Wording(Dictionary<string, string> Kinds, string OtherKinds, string UnknownDuration)
    {
        public static Wording Read()
        {
            using var json = typeof(Wording).Assembly.GetManifestResourceStream("sentences.json")!;
            return JsonSerializer.Deserialize<Wording>(json, JsonSerializerOptions.Web)!;
        }
    }
}
