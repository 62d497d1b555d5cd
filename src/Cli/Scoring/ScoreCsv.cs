using System.Globalization;
using System.Runtime.InteropServices;
using IdkS.Telemetry;

namespace IdkS.Cli.Scoring;

/// <summary>The output of <c>idks score</c>: the same bytes in every culture, with numbers that read back exactly.</summary>
internal sealed class ScoreCsv(TextWriter output, bool hasStreams, bool hasTimes, bool hasRules = false)
{
    private readonly Dictionary<string, string> _streamCells = [];

    // The rows of a fleet share their times.
    private (DateTimeOffset? Time, string? Cell) _latest;

    public void WriteHeader() => output.Write(
        $"row,normality,score,anomaly,severity,feature{(hasStreams ? ",stream" : "")}{(hasTimes ? ",time" : "")}"
        + $",kind,value,expected{(hasRules ? ",muted" : "")},incident\n");

    /// <param name="muted">The anomaly is described, but does not count as one.</param>
    /// <param name="incident">0 for none.</param>
    public void Write(
        long row, string stream, DateTimeOffset? time, double? normality, double? score, Anomaly? anomaly, bool muted, int incident)
    {
        Write<long>(row);
        Write(normality);
        Write(score);
        output.Write(anomaly is null
            ? "0,,"
            : FormattableString.Invariant($"{(muted ? 0 : 1)},{anomaly.Severity},{Cell(anomaly.Features[0].Name)}"));
        if (hasStreams)
        {
            output.Write(',');
            output.Write(CollectionsMarshal.GetValueRefOrAddDefault(_streamCells, stream, out _) ??= Cell(stream));
        }

        if (hasTimes)
        {
            output.Write(',');
            output.Write((_latest = time == _latest.Time ? _latest : (time, Cell(time?.UtcDateTime))).Cell);
        }

        output.Write(anomaly is { Features: [var cause, ..] }
            ? FormattableString.Invariant($",{Choice.Spell(anomaly.Kind)},{cause.Value},{cause.Expected}")
            : ",,,");
        output.Write(!hasRules ? "" : muted ? ",1" : ",0");
        output.Write(incident == 0 ? ",\n" : FormattableString.Invariant($",{incident}\n"));
    }

    private void Write<T>(T? number)
        where T : struct, ISpanFormattable
    {
        Span<char> text = stackalloc char[32];
        var length = 0;
        number?.TryFormat(text, out length, default, NumberFormatInfo.InvariantInfo);
        text[length] = ',';
        output.Write(text[..(length + 1)]);
    }

    private static string? Cell(DateTime? time) => time?.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>
    /// A user's text, made harmless: a spreadsheet would run it as a formula, and a terminal would obey its control codes.
    /// </summary>
    private static string Cell(string text)
    {
        text = Texts.Printable(text);
        text = text is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
