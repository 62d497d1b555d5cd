using System.Text;
using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Bodies;

/// <summary>A header and rows. Each row becomes an object with the header's names, and its cells are read as JSON's texts are.</summary>
internal static class CsvBody
{
    public static JsonValue? TryRead(ReadOnlySpan<byte> bytes, Budget budget)
    {
        var text = Texts.Decode(bytes) ?? "";
        if (DelimiterOf(text) is not { } delimiter)
        {
            return null;
        }

        var splitter = new CsvRows(delimiter, TooLong, OpenQuote) { SkipsComments = true };
        using var rows = splitter.Read(new StringReader(text), cell => budget.NewValue(JsonKind.Text, Encoding.UTF8.GetBytes(cell)))
            .GetEnumerator();
        return rows.MoveNext() && ReadHeader(rows.Current.Cells) is { } header ? ReadRows(rows, header, budget) : null;
    }

    private static char? DelimiterOf(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line is not ([] or ['#', ..]))
            {
                var best = CsvRows.Delimiters.IndexOfAny(line);
                return best >= 0 && line.Length < text.Length ? CsvRows.Delimiters[best] : null;
            }
        }

        return null;
    }

    /// <summary>Null if the row holds data. A column without a name has null, and is left out.</summary>
    private static FieldName?[]? ReadHeader(JsonValue[] cells) =>
        cells.Any(cell => cell.Number is not null || cell.Time is not null || cell.Raw.Span.ContainsAnyInRange((byte)0, (byte)8))
            ? null
            : [.. cells.Select(cell => cell.Raw.IsEmpty ? null : FieldName.Of(cell.Raw.Span))];

    private static JsonValue? ReadRows(IEnumerator<(long, long, JsonValue[])> csv, FieldName?[] header, Budget budget)
    {
        List<JsonValue> rows = [];
        while (csv.MoveNext())
        {
            var (line, _, cells) = csv.Current;
            if (cells.Length < header.Length || Array.FindLastIndex(cells, cell => !cell.Raw.IsEmpty) >= header.Length)
            {
                throw new RefusalException($"Line {line} of the CSV has {cells.Length} cells, and not {header.Length}.");
            }

            for (var i = 0; i < header.Length; i++)
            {
                cells[i].Name = header[i];
            }

            rows.Add(budget.NewValue(JsonKind.Object).Holding(cells.Where(cell => cell is { Name: not null, Raw.IsEmpty: false })));
        }

        if (rows.Count == 0)
        {
            return null;
        }

        var repeated = header.OfType<FieldName>().CountBy(name => name.Text).FirstOrDefault(name => name.Value > 1).Key;
        return repeated is null
            ? budget.NewValue(JsonKind.Lines).Holding(rows)
            : throw new RefusalException($"The CSV has two columns named {Texts.Quote(repeated)}.");
    }

    private static RefusalException TooLong(long line) =>
        new($"A row of the CSV is longer than the limit of {Limits.EventBytes:N0} characters.");

    private static RefusalException OpenQuote(long line) => new($"Line {line} of the CSV opens a quote and does not close it.");
}
