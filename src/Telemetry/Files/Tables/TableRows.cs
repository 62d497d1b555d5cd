using IdkS.Telemetry.Bodies;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>A row's cells without their padding, and the line and the byte at which it starts.</summary>
internal sealed record TableRow(long Line, long Offset, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>Empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>A row of a format that has types, with its numbers and dates written so that they cannot be misread.</summary>
    public static TableRow Of(long number, IEnumerable<object?> values) => new(number, number, [.. values.Select(TypedCells.Write)]);

    public override string ToString() => Texts.Quote(string.Join(' ', Cells.Where(cell => cell.Length > 0)));
}

/// <summary>The rows of a table, from text or from a binary format.</summary>
/// <param name="ShareBefore">Turns a row's offset into progress.</param>
/// <param name="Delimiter">A hint at the decimal mark: beside commas, that is a point.</param>
internal sealed record Table(IEnumerable<TableRow> Rows, Func<long, double> ShareBefore, char Delimiter = ',')
{
    /// <summary>Whether the format says that the first row is the header, and the rest data.</summary>
    public bool HasHeader { get; init; }
}

/// <summary>Splits delimited text into rows, and leaves out the empty ones.</summary>
internal static class TableRows
{
    private const int RowsToJudge = 100;
    private const string DosEndOfFile = "\x1A";

    public static IEnumerable<TableRow> Read(TextReader text, char delimiter, bool checksQuotes = true) =>
        from row in new CsvRows(delimiter, TooLong, checksQuotes ? OpenQuote : null).Read(text, cell => Texts.Trim(cell) ?? "")
        where Array.Exists(row.Cells, cell => cell is not ("" or DosEndOfFile))
        select new TableRow(row.Line, row.Offset, delimiter == ' ' ? Array.FindAll(row.Cells, cell => cell.Length > 0) : row.Cells);

    /// <summary>The delimiter that yields several columns, with the largest share of cells that are numbers or dates.</summary>
    public static char FindDelimiter(string start)
    {
        if (start is ['s', 'e', 'p', '=', ('\t' or ';' or '|' or ',' or ':') and var declared, '\r' or '\n', ..])
        {
            return declared;
        }

        TableRow[] Split(char delimiter) =>
            [.. BelowComments([.. Read(new StringReader(start), delimiter, checksQuotes: false).Take(2 * RowsToJudge)]).Take(RowsToJudge)];
        var (best, share) = CsvRows.Delimiters.Select(mark => (mark, Share: ShareOfValues(Split(mark)))).MaxBy(trial => trial.Share);

        // Any date or phrase splits at its spaces, so they must do clearly better than the alternative.
        if (share < 1 && ShareOfValues(Split(' ')) is var spaced && (spaced == 1 || (share <= 0 && spaced > 0.5)))
        {
            return ' ';
        }

        return share < 0 || (best == ',' && IsOneColumnOfNumbers(Split(best))) ? '\t' : best;
    }

    /// <summary>Comments at the top may outnumber the data. The last of them stays, since it may be the header.</summary>
    public static TableRow[] BelowComments(IReadOnlyList<TableRow> rows) =>
        [.. rows.Skip(rows.TakeWhile(row => row[0].StartsWith('#')).Count() - 1)];

    /// <summary>The commonest number of cells.</summary>
    public static int Width(IEnumerable<TableRow> rows) =>
        rows.CountBy(row => row.Cells.Length).DefaultIfEmpty().MaxBy(width => (width.Value, width.Key)).Key;

    private static double ShareOfValues(TableRow[] rows)
    {
        var data = rows[(rows.Length / 2)..];
        var width = Width(data);
        var whole = data.Where(row => row.Cells.Length == width);
        string[] cells = [.. whole.SelectMany(row => row.Cells).Where(cell => !Cells.IsMissing(cell))];

        // A word that stands several times in each row fills gaps.
        var fillers = cells.Where(GapWords.IsWord).CountBy(word => word).Where(word => word.Value > 2 * data.Length).ToDictionary();
        cells = Array.FindAll(cells, cell => !fillers.ContainsKey(cell));
        return width < 2 ? -1 : (double)cells.Count(Cells.IsValue) / Math.Max(1, cells.Length);
    }

    /// <summary>One name above rows like <c>21,5</c>. R's row numbers look the same, but they count up.</summary>
    private static bool IsOneColumnOfNumbers(TableRow[] rows)
    {
        string[] firsts = [.. rows.Skip(1).Select(row => row[0])];
        return rows is [{ Cells.Length: 1 }, ..]
            && rows.Skip(1).All(row => row.Cells.Length <= 2 && CellNumbers.IsNumber(string.Join(',', row.Cells)))
            && !(firsts.Length > 2 && firsts.Select((cell, i) => cell == $"{i + 1}").All(isCount => isCount));
    }

    private static BadFileException TooLong(long line) =>
        new($"Line {line}: the row is longer than {Messages.Count(Limits.EventBytes, "byte")}. Is a quote left open?");

    private static BadFileException OpenQuote(long line) =>
        new($"Line {line}: a quote is opened and not closed, so the rows after it run together.");
}
