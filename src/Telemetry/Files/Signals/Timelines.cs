using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry.Files.Signals;

/// <summary>Finds the columns whose values each have a timeline of their own, whatever the columns are called.</summary>
/// <remarks>
/// One device has one timeline, which its modes only divide among them. Several devices show themselves in one of two ways. Their
/// rows cover the same times, and no longer do once they are taken apart; or they take turns, each at a pace or a level of its own.
/// </remarks>
internal static class Timelines
{
    private const int MostCandidates = 8;

    /// <summary>Long format has few numbers in a row, so wider tables are spared the search for a numbering.</summary>
    private const int MostFeaturesBesideNumbering = 8;

    /// <summary>Whether a column, by its name or its values, says what one device is doing.</summary>
    public static bool IsMode(string column, IEnumerable<string> texts) =>
        FieldName.Of(column).Has(Traits.Passing) || texts.Any(text => FieldName.Of(text).Has(Traits.Status));

    /// <summary>The fewest columns that take the rows' timelines apart; none if nothing is mixed.</summary>
    public static string[] FindColumns(IReadOnlyList<SourceRow> rows)
    {
        if (Candidates(rows) is not [_, ..] candidates)
        {
            return [];
        }

        // Times that are too coarse to tell rows apart hide the turns that their order shows.
        var found = FindColumns(new(rows), candidates);
        return found is [] && AreCrowded(rows) ? FindColumns(new(rows, byOrder: true), candidates) : found;
    }

    /// <summary>Features of whole numbers that would pass the same test, as a pump's number does. But so may a real measurement.</summary>
    public static string[] FindNumberings(IReadOnlyList<SourceRow> rows) =>
        rows.SelectMany(row => row.Reading.Names).Distinct().ToArray() is { Length: > 1 and <= MostFeaturesBesideNumbering } names
            ? [.. names.Where(name => IsWhole(rows, name) && FindColumns([.. rows.Select(row => AsTag(row, name))]) is not []).Take(1)]
            : [];

    /// <summary>Whether many rows measure again what another row measured at that very time.</summary>
    public static bool AreCrowded(IReadOnlyList<SourceRow> rows) =>
        new Lines(rows) is { HasTimes: true, Points: { Length: >= 20 } points }
        && points.DistinctBy(point => (point.Line, point.Time)).Count() * 3 < points.Length * 2;

    private static bool IsWhole(IReadOnlyList<SourceRow> rows, string name) =>
        rows.All(row => row.Reading.Names.IndexOf(name) is var at && (at < 0 || double.IsInteger(row.Reading.Values[at])));

    /// <summary>The row with this feature as its only tag.</summary>
    private static SourceRow AsTag(SourceRow row, string name) =>
        row.Reading is var (stream, time, names, values) && names.IndexOf(name) is >= 0 and var at
            ? row with
            {
                Reading = new(stream, time, [.. names[..at], .. names[(at + 1)..]], [.. values[..at], .. values[(at + 1)..]]),
                Tags = [new(name, FormattableString.Invariant($"{values[at]}"))],
            }
            : row with { Tags = [] };

    private static string[] FindColumns(Lines lines, string[] candidates)
    {
        string[] found = [];
        while (Choices([.. candidates.Except(found)]).FirstOrDefault(new Trial(lines, found, candidates).Separates) is { } choice)
        {
            found = [.. found, .. choice];
        }

        return found;
    }

    /// <summary>Columns whose values vary and recur. Ids come first, and then the fewer values: modes outnumber devices.</summary>
    private static string[] Candidates(IReadOnlyList<SourceRow> rows) =>
    [
        .. rows.SelectMany(row => row.Tags)
            .GroupBy(tag => tag.Column, (column, tags) => (Column: column, Rows: tags.Count(), Values: tags.Distinct().Count()))
            .Where(column => (column.Values > 1 || column.Rows < rows.Count) && column.Values * 2 <= column.Rows)
            .OrderBy(column => (!LongNames.MayNameSource(column.Column), column.Values))
            .Select(column => column.Column)
            .Take(MostCandidates),
    ];

    /// <summary>Every set of the columns, the smallest first.</summary>
    private static IEnumerable<string[]> Choices(string[] columns) =>
        Enumerable.Range(1, (1 << columns.Length) - 1)
            .Select(bits => columns.Where((_, i) => ((bits >> i) & 1) == 1).ToArray())
            .Where(choice => choice.Length <= 3 || choice.Length == columns.Length)
            .OrderBy(choice => choice.Length);

    /// <summary>Tries what further columns would do for rows that some have divided already.</summary>
    private sealed class Trial(Lines lines, string[] taken, string[] candidates)
    {
        private readonly Division _together = new(lines, taken);
        private Division? _finest;

        public bool Separates(string[] choice)
        {
            var apart = new Division(lines, [.. taken, .. choice]);

            // The rows outside each timeline's largest part, which are the ones that could be intruders.
            var others = apart.PointsBesideLargest(_together);
            return others > 0 && (EndsOverlaps(apart, others) || (TakeTurns(apart, others) && !choice.Any(IsMode)));
        }

        private bool IsMode(string column) => Timelines.IsMode(column, lines.Points.Select(point => point.Row[column] ?? "").Distinct());

        /// <summary>A few odd rows, such as alarms among reports, are no device unless their level is their own.</summary>
        private bool EndsOverlaps(Division apart, int others) =>
            _together.Overlaps - apart.Overlaps >= Math.Max(2, others / 4)
            && apart.Overlaps * 20 <= _together.Overlaps
            && apart.Overlaps <= 2 * (_finest ??= new(lines, candidates)).Overlaps
            && apart.Count * 2 <= lines.Points.Length
            && (others * 20 >= lines.Points.Length || apart.HaveOwnLevels(_together));

        private bool TakeTurns(Division apart, int others)
        {
            var turns = apart.Turns(_together).Count();
            if (others < 8 || turns * 5 < others * 4 || apart.Count * 4 > lines.Points.Length)
            {
                return false;
            }

            if (apart.ChangesOfPace * 4 > turns)
            {
                return lines.HasTimes && others * 4 >= lines.Points.Length && apart.HaveOwnLevels(_together);
            }

            // Shifts and weekdays take even turns too, but slowly.
            return _together.ChangesOfPace * 4 > turns || (_together.UsualStep < TimeSpan.TicksPerHour && apart.HaveOwnLevels(_together));
        }
    }
}
