namespace IdkS.Telemetry.Files.Tables;

/// <summary>Where a table's names and data are, among the titles, export details and units that stand above them.</summary>
internal sealed class TableLayout
{
    private const int MostRowsAboveData = 200;

    private readonly int _width;

    /// <summary>The columns that mostly hold numbers or times. A header shows itself by having text in them.</summary>
    private readonly int[] _valueColumns;

    /// <param name="hasHeader">Whether the format says that the first row is the header, and the rest data.</param>
    public TableLayout(IReadOnlyList<TableRow> sample, bool hasHeader)
    {
        if (hasHeader)
        {
            (Header, FirstDataLine, Names, _valueColumns) = (sample[0], sample[0].Line + 1, [.. sample[0].Cells.Select(Name)], []);
            return;
        }

        // The later half is surely data.
        TableRow[] data = [.. sample.TakeLast(Math.Min(100, (TableRows.BelowComments(sample).Length + 1) / 2))];
        _width = TableRows.Width(data);
        IEnumerable<string> Present(int column) => data.Select(row => row[column]).Where(cell => !Cells.IsMissing(cell));
        _valueColumns = [.. Enumerable.Range(0, _width).Where(column => Present(column).Mostly(Cells.IsValue))];

        // A row of serial numbers would pass for data, but has no time.
        var times = _valueColumns.Where(column => Present(column).Mostly(Cells.IsTime)).Take(1).ToArray();
        bool IsAbove(TableRow row) => !IsFullOfData(row) || times.Any(column => row[column].Length == 0);
        TableRow[] above = [.. sample.Take(MostRowsAboveData).TakeWhile(IsAbove)];
        Header = _valueColumns.Length == 0 || IsNumbered(sample)
            ? sample[0]
            : above.Where(CouldBeHeader).MaxBy(ClaimToBeHeader) ?? above.TakeLast(1).FirstOrDefault(row => NamesTheTime(row, data[0]));

        // Below a header, a row with one bad cell is still data, and must be reported as such.
        var headerLine = Header?.Line ?? 0;
        bool IsData(TableRow row) =>
            row.Line > headerLine && HoldsValues(row) && (Texts(row) == 0 || (Header is not null && !Cells.AreTypes(row)));
        FirstDataLine = sample.FirstOrDefault(IsData)?.Line ?? headerLine + 1;
        Names = FindNames(sample.Where(row => row.Line >= FirstDataLine).ToArray());

        // Names that repeat are halves of names, if the row next to them tells them apart.
        TableRow?[] neighbours =
        [
            sample.LastOrDefault(row => row.Line < headerLine),
            sample.FirstOrDefault(row => row.Line > headerLine && row.Line < FirstDataLine),
        ];
        var halves = Names;
        foreach (var row in neighbours.OfType<TableRow>().Where(HoldsNames))
        {
            foreach (var joined in new[] { Join(halves, row, spans: false), Join(halves, row, spans: true) })
            {
                (Names, SecondHeader) = Repeats(joined) < Repeats(Names) ? (joined, row) : (Names, SecondHeader);
            }
        }
    }

    public TableRow? Header { get; }

    /// <summary>The row with the other half of each name, if there is one.</summary>
    public TableRow? SecondHeader { get; }

    public long FirstDataLine { get; }

    /// <summary>A name for each column; empty where the file gives none.</summary>
    public string[] Names { get; }

    /// <summary>pandas names unnamed columns 0, 1, 2 and so on.</summary>
    private static bool IsNumbered(IReadOnlyList<TableRow> sample) =>
        sample[0].Cells.SkipWhile(cell => cell.Length == 0).ToArray() is { Length: > 1 } names
        && names.Select((name, i) => name == $"{i}").All(isCount => isCount)
        && sample.Skip(1).Take(10).Any(row => row.Cells.Any(cell => cell.Contains('.')));

    /// <summary>A heading that wraps is named with spaces, so that it can be typed.</summary>
    private static string Name(string heading) => Messages.Composed(Telemetry.Texts.Printable(
        string.Concat(heading.Select(letter => char.IsControl(letter) && char.IsWhiteSpace(letter) ? ' ' : letter))));

    private static int Repeats(string[] names) =>
        names.Where(name => name.Length > 0).CountBy(name => name).Sum(name => name.Value - 1);

    private bool HoldsNames(TableRow row) =>
        Header is not null && row.Filled > 1 && !HoldsValues(row) && !Cells.AreUnits(row) && !Cells.AreTypes(row);

    /// <param name="spans">Whether a cell also stands for the empty ones after it, as a merged one does.</param>
    private string[] Join(string[] names, TableRow row, bool spans)
    {
        string Half(int column) => spans && column > 0 && row[column].Length == 0 ? Half(column - 1) : Name(row[column]);
        return [.. names.Select((name, column) => (row.Line < Header!.Line ? $"{Half(column)} {name}" : $"{name} {Half(column)}").Trim())];
    }

    private bool HoldsValues(TableRow row) => _valueColumns.Any(column => Cells.IsValue(row[column]));

    private int Texts(TableRow row) => _valueColumns.Count(column => !Cells.IsMissing(row[column]) && !Cells.IsValue(row[column]));

    private bool IsFullOfData(TableRow row) => row.Filled * 2 > _width && Texts(row) == 0 && HoldsValues(row);

    /// <summary>A title or a line of export details has too few cells. R and pandas leave one column without a name.</summary>
    private bool CouldBeHeader(TableRow row) =>
        (row.Filled * 2 > _width || (row.Filled > 0 && row.Cells.Length >= _width - 1 && row.Filled * 2 == _width))
        && row.Cells.Length >= _width - 1
        && (Texts(row) > 0 || !HoldsValues(row))
        && (row.Cells.Length <= _width + 1 || !row.Cells.Mostly(Cells.IsValue))
        && !row.Cells.Any(Cells.IsTime);

    /// <summary>A header may stop short of the last columns. It differs from a title by naming the time where that stands.</summary>
    private static bool NamesTheTime(TableRow row, TableRow data) => row.Filled > 2 && row.Cells.Zip(data.Cells).Any(cell =>
        ClockParts.IsYear(cell.First, cell.Second)
        || (TableZone.MeaningOf(cell.First).Role == Fields.Role.Time && Cells.IsTime(cell.Second)));

    /// <summary>
    /// Names differ from each other, as groups, models and types seldom do. A row of names may leave its corner empty, for the row of
    /// units to give the form of the times.
    /// </summary>
    private (bool, int, bool, bool, long) ClaimToBeHeader(TableRow row) => (
        !Cells.AreTypes(row),
        Texts(row) + (row[0].Length == 0 && _valueColumns[0] == 0 ? 1 : 0),
        !Cells.AreUnits(row),
        row.Cells.Where(cell => cell.Length > 0).Distinct().Count() * 3 > row.Filled * 2,
        row.Line);

    private string[] FindNames(TableRow[] data)
    {
        string[] names = Header is null ? [] : [.. Header.Cells.Select(Name)];

        // NumPy writes the header as a comment.
        if (names is [['#', ' ', .. var first], ..])
        {
            names[0] = first.Trim();
        }
        else if (names is ["#", ..] && names.Length == _width + 1)
        {
            names = names[1..];
        }

        // R writes a row name before each row, and nothing above it. A delimiter at the end of each row is another matter.
        var hasRowNames = Header is not null && names.Length == _width - 1
            && data.Any(row => row[_width - 1].Length > 0)
            && data.DistinctBy(row => row[0]).Count() == data.Length
            && data.All(row => row[0].All(char.IsAsciiDigit) || !Cells.IsValue(row[0]));
        names = hasRowNames ? ["", .. names] : names;
        return [.. names, .. Enumerable.Repeat("", Math.Max(0, _width - names.Length))];
    }
}
