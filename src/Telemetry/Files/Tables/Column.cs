namespace IdkS.Telemetry.Files.Tables;

/// <summary>A column, with its values in the first rows and the way in which it writes numbers.</summary>
internal sealed class Column
{
    private readonly WrittenNumber[] _written;
    private readonly Units _units;
    private readonly DecimalMark? _provenMark;
    private readonly TableRow? _firstAmbiguous;
    private DecimalMark? _mark;

    public Column(int index, string name, bool isNamed, IReadOnlyList<TableRow> rows, HashSet<string> gapWords)
    {
        (Index, Name, IsNamed, Meaning) = (index, name, isNamed, isNamed ? TableZone.MeaningOf(name) : default);
        Rows = [.. rows.Where(row => !Cells.IsMissing(row[index]))];

        // Among other words, it is just a word.
        if (gapWords.Count > 0 && Meaning.MayMeasure && Rows.All(row => gapWords.Contains(row[index]) || !GapWords.IsWord(row[index])))
        {
            Rows = Array.FindAll(Rows, row => !gapWords.Contains(row[index]));
        }

        Sample = [.. Rows.Select(row => row[index])];
        _written = [.. Sample.Select(CellNumbers.Parse)];
        IsNumeric = _written.Mostly(number => (number.WithPoint ?? number.WithComma) is not null);
        _units = new(_written);
        DecimalMark[] marks = [.. _written.Select(number => number.Mark).OfType<DecimalMark>()];
        _provenMark = IsNumeric && marks.Length > 0 ? marks.CountBy(mark => mark).MaxBy(votes => votes.Value).Key : null;
        _firstAmbiguous = Array.FindIndex(_written, number => number.IsAmbiguous) is >= 0 and var first ? Rows[first] : null;
    }

    public int Index { get; }

    public string Name { get; }

    public bool IsNamed { get; }

    public Fields.Meaning Meaning { get; }

    /// <summary>The first rows in which it has a value.</summary>
    public TableRow[] Rows { get; }

    public string[] Sample { get; }

    public bool IsNumeric { get; }

    public bool Recurs => Sample.Distinct().Count() * 2 <= Sample.Length;

    /// <summary>The unit that its numbers are brought to, if the first rows write several.</summary>
    public string? CommonUnit => IsNumeric && _written.DistinctBy(number => number.Unit).Count(number => number.Unit.Length > 0) > 1
        ? _units.Common
        : null;

    /// <summary>The sample's numbers, taking a doubtful mark for a decimal one.</summary>
    public double[] Numbers => [.. _written.Select(number => Choose(number, _mark ?? DecimalMark.Point)).OfType<double>()];

    /// <summary>
    /// Gives each column its decimal mark: the user's, its own, that of its neighbours, or the one that goes with the delimiter.
    /// </summary>
    public static void SettleMarks(Column[] columns, DecimalMark? given, char delimiter)
    {
        var shared = delimiter == ','
            ? DecimalMark.Point
            : columns.Select(column => column._provenMark).FirstOrDefault(mark => mark is not null);
        foreach (var column in columns)
        {
            column._mark = given ?? column._provenMark ?? shared ?? column.LikelyMark(delimiter);
        }
    }

    /// <summary>Null if the cell is not a number in this column's unit.</summary>
    public double? Parse(TableRow row) =>
        (_mark is { } mark ? CellNumbers.ParsePlain(row[Index], mark) : null)
        ?? (Read(row) is var (number, unit) ? _units.Convert(number, unit) : null);

    /// <summary>The cell's number and unit as written. Null if it is no number.</summary>
    public (double Number, string Unit)? Read(TableRow row)
    {
        var cell = row[Index];
        if (_mark is { } mark && CellNumbers.ParsePlain(cell, mark) is { } plain)
        {
            return (plain, "");
        }

        var number = CellNumbers.Parse(cell);
        if (number.IsAmbiguous && _mark is null)
        {
            throw new BadFileException(
                $"Line {row.Line}{Describe(row)} could be a fraction or a number of thousands. Pass --decimal point or comma.");
        }

        return Choose(number, _mark ?? DecimalMark.Point) is { } chosen ? (chosen, number.Unit) : null;
    }

    /// <summary>Follows "Line N" in a message.</summary>
    public string Describe(TableRow row) => $"{this}: {(row[Index].Length == 0 ? "the cell is empty" : Texts.Quote(row[Index]))}";

    /// <summary>Adds a note on its cell in a row.</summary>
    /// <remarks>A method that held this lambda itself would allocate for every row, with a note or without.</remarks>
    public void Note(Notes notes, string what, TableRow row) => notes.Add(what, row.Line, () => Describe(row));

    public override string ToString() => $", column {Index + 1}{(IsNamed ? $" ({Name})" : "")}";

    private static double? Choose(WrittenNumber number, DecimalMark mark) =>
        mark == DecimalMark.Point ? number.WithPoint ?? number.WithComma : number.WithComma ?? number.WithPoint;

    /// <summary>
    /// With three decimals throughout, the mark is a decimal one. Beside a plain 987, though, 1.234 may well be thousands.
    /// </summary>
    private DecimalMark? LikelyMark(char delimiter) =>
        _firstAmbiguous is null || Sample.Any(cell => cell.TrimStart('-') is { Length: 3 } digits && digits.All(char.IsAsciiDigit)) ? null
        : _firstAmbiguous[Index].Contains('.') ? DecimalMark.Point
        : delimiter == ';' ? DecimalMark.Comma
        : null;
}
