using System.Text;
using System.Text.RegularExpressions;
using IdkS.Telemetry.Bodies;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Records;

/// <summary>A file of InfluxDB's line protocol. Each line is an event.</summary>
internal static partial class LineRecords
{
    // The pattern takes tens of milliseconds to build, which most files can be spared.
    public static bool AreIn(string start) => start.Contains('=') && FirstPoint.IsMatch(start);

    public static IEnumerable<JsonRecord> Read(FileText text)
    {
        using var reader = new StreamReader(text.Bytes, text.Encoding);
        var (line, number, offset) = (new StringBuilder(), 0L, 0L);
        for (var letter = 0; letter >= 0; offset++)
        {
            if ((letter = reader.Read()) is >= 0 and not '\n')
            {
                line.Append(line.Length < Limits.EventBytes ? (char)letter : throw Error(number + 1, "is longer than an event may be"));
                continue;
            }

            number++;
            if (Texts.Trim(line.ToString()) is { } point and not ['#', ..])
            {
                yield return new(number, text.ShareBefore(offset), Parse(point) ?? throw Error(number, "is not line protocol"), true);
            }

            line.Clear();
        }
    }

    private static JsonValue? Parse(string point)
    {
        try
        {
            return new LineProtocol(Encoding.UTF8.GetBytes(point), new()).TryRead()?.First;
        }
        catch (RefusalException)
        {
            return null;
        }
    }

    private static BadFileException Error(long line, string cause) => new($"Line {line} {cause}.");

    /// <summary>After any comments: a name, tags, fields of which the first is a number, and perhaps a time.</summary>
    [GeneratedRegex(
        @"\A(\s*#[^\n]*\n)*\s*[\p{L}_°%]([^\s,=\\]|\\.)*(,([^\s,=\\]|\\.)+=([^\s,\\]|\\.)+)*"
        + @" ([^\s,=\\]|\\.)+=(-?\d[\d.eE+-]*[iu]?|""[^""]*"")"
        + @"(,[^\s=]+=(""[^""]*""|[^\s,""]+))*( -?\d+)?\r?$",
        RegexOptions.NonBacktracking | RegexOptions.Multiline)]
    private static partial Regex FirstPoint { get; }
}
