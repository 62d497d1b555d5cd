namespace IdkS.Telemetry.Files.Tables;

/// <summary>A table's own words for "no value". A word among numbers that comes again is a convention; a single one is a slip.</summary>
internal static class GapWords
{
    public static bool IsWord(string cell) => cell.Length > 0 && !cell.Any(char.IsDigit) && !bool.TryParse(cell, out _);

    /// <summary>Those that are the only text in a column with numbers, even if it has few of them.</summary>
    public static HashSet<string> Find(IEnumerable<int> columns, TableRow[] rows) =>
    [
        .. columns.Select(column => rows.Select(row => row[column]).Where(cell => !Cells.IsMissing(cell)).ToLookup(IsWord))
            .Where(cells => cells[true].Distinct().Count() == 1 && cells[false].Mostly(CellNumbers.IsNumber))
            .SelectMany(cells => cells[true])
            .CountBy(word => word)
            .Where(word => word.Value > 1)
            .Select(word => word.Key),
    ];
}
