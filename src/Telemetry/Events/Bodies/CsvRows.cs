using CsvHelper;

namespace IdkS.Telemetry.Bodies;

/// <summary>Splits delimited text into cells, for events and files alike. Each words its own errors, from the line's number.</summary>
/// <param name="OpenQuote">Null lets an open quote pass.</param>
internal sealed record CsvRows(char Delimiter, Func<long, Exception> TooLong, Func<long, Exception>? OpenQuote)
{
    /// <summary>In order of preference: a comma may be a decimal mark.</summary>
    public const string Delimiters = "\t;|,";

    /// <summary>Whether empty lines and those that start with <c>#</c> are passed over.</summary>
    public bool SkipsComments { get; init; }

    public IEnumerable<(long Line, long Offset, T[] Cells)> Read<T>(TextReader text, Func<string, T> toCell)
    {
        using var csv = CsvReader.Create(text, new CsvReaderOptions
        {
            Separator = Delimiter,
            HasHeader = false,
            CommentPrefix = SkipsComments ? '#' : null,
            SkipEmptyLines = SkipsComments,
            TrimWhitespace = Delimiter != ' ',
            TrackLineNumbers = true,
            MaxRecordSize = Limits.EventBytes,
            OnMalformedRecord = RefuseOpenQuote,
        });
        for (var line = 0L; Advance(csv, line); line = csv.LineNumber)
        {
            var cells = new T[csv.FieldCount];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = toCell(csv.GetString(i));
            }

            yield return (csv.LineNumber, csv.ByteOffset, cells);
        }
    }

    private bool Advance(CsvReader csv, long lastLine)
    {
        try
        {
            return csv.Read();
        }
        catch (CsvFormatException)
        {
            throw TooLong(lastLine + 1);
        }
    }

    /// <summary>An inch mark inside a cell is harmless, but a quote left open would swallow the rows after it.</summary>
    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        if (OpenQuote is not null
            && (record.Reason == CsvMalformedReason.UnterminatedQuote || record.RawRecord.AsSpan().ContainsAny('\r', '\n')))
        {
            throw OpenQuote(record.LineNumber);
        }
    }
}
