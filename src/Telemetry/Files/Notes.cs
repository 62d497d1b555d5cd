namespace IdkS.Telemetry.Files;

/// <summary>
/// What the reader guessed, skipped or filled in. Each kind is told once, with its count and first lines, however long the file.
/// </summary>
internal sealed class Notes
{
    public const string MissingValue = "a missing value carries the last one";

    private const int LinesShown = 5;

    private readonly OrderedDictionary<string, (long Count, string First, List<long> Lines)> _kinds = [];

    public void Add(string what, long line, Func<string> detail)
    {
        var (count, first, lines) = _kinds.TryGetValue(what, out var kind) ? kind : (0, detail(), []);
        if (lines.Count <= LinesShown && !lines.Contains(line))
        {
            lines.Add(line);
        }

        _kinds[what] = (count + 1, first, lines);
    }

    /// <summary>The notes since the last call.</summary>
    public string[] Take()
    {
        string[] told = [.. _kinds.Select(kind => Tell(kind.Key, kind.Value.Count, kind.Value.First, kind.Value.Lines))];
        _kinds.Clear();
        return told;
    }

    private static string Tell(string what, long count, string first, List<long> lines)
    {
        var others = lines.Count == 1 ? "" : $", also on line {string.Join(", ", lines.Take(1..LinesShown))}";
        var repeats = count == 1 ? "" : $" ({Messages.Count(count, "time")}{others}{(lines.Count > LinesShown ? " …" : "")})";
        return Texts.Printable($"Note: {what}. Line {lines[0]}{first}{repeats}");
    }
}
