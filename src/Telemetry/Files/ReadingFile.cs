using IdkS.Telemetry.Files.Records;
using IdkS.Telemetry.Files.Tables;

namespace IdkS.Telemetry.Files;

/// <summary>A file of telemetry in any format, read once from start to end. Memory grows with its streams, not with its rows.</summary>
internal sealed class ReadingFile : IDisposable
{
    private readonly Notes _notes = new();
    private readonly Stream _source;
    private readonly IRowSource _rows;
    private readonly double _estimatedLength;
    private long _offset;

    private ReadingFile(Stream source, FileSettings settings, TextWriter log)
    {
        (_source, Log) = (source, log);
        var text = new FileText(source, settings.Encoding);
        if (Texts.Trim(text.Start) is null)
        {
            throw new BadFileException("The file is empty.");
        }

        if (text.IsEncodingGuessed)
        {
            log.WriteLine($"Note: the file is not UTF-8, and is read as {text.Encoding.WebName}. If names look wrong, pass --encoding.");
        }

        _estimatedLength = text.EstimatedLength;
        _rows = JsonRecords.IsJson(text.Start) ? new JsonSource(text, settings, _notes) : new TableSource(text, settings, _notes);
        Describe(_rows.Columns);
    }

    public bool HasStreams => _rows.Columns.Stream is not null;

    public bool HasTimes => _rows.Columns.Time is not null;

    /// <summary>The share of the file handed out so far; null for a pipe. The position runs ahead, but bounds a bad estimate.</summary>
    public double? Progress =>
        _estimatedLength > 0 ? Math.Min(_offset / _estimatedLength, (double)_source.Position / _source.Length) : null;

    /// <summary>Where the columns are described at the start, and the notes told at the end.</summary>
    public TextWriter Log { get; set; }

    public static ReadingFile Open(string path, FileSettings settings, TextWriter log)
    {
        if (!File.Exists(path))
        {
            var name = Texts.Printable(path);
            throw new BadFileException(Directory.Exists(path) ? $"'{name}' is a folder, not a file." : $"There is no file '{name}'.");
        }

        // A logger may still be writing it.
        Stream OpenShared() => File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return Open(Guard(OpenShared), settings, log);
    }

    public static ReadingFile Open(Stream source, FileSettings settings, TextWriter log)
    {
        try
        {
            return Guard(() => new ReadingFile(source, settings, log));
        }
        catch (BadFileException)
        {
            source.Dispose();
            throw;
        }
    }

    public IEnumerable<FileRow> Read()
    {
        var streams = new StreamWatch(_notes, tellsGaps: _rows is JsonSource);
        var number = 0L;
        using var rows = _rows.Read().GetEnumerator();
        Func<bool> advance = rows.MoveNext;
        try
        {
            while (Guard(advance))
            {
                (var line, _offset, var reading, var label) = rows.Current;
                if (streams.Admit(reading, line) is { } whole)
                {
                    yield return new(++number, whole, label);
                }
            }
        }
        finally
        {
            TellNotes();
        }

        if (number == 0)
        {
            throw new BadFileException("The file holds no readings.");
        }
    }

    public void Dispose() => _source.Dispose();

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw new BadFileException("The gzip file is damaged or cut off.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadFileException($"Cannot read the file: {Texts.Printable(error.Message)}", error);
        }
    }

    private void Describe(ColumnUses columns)
    {
        Log.WriteLine($"Features: {Messages.List(columns.Features)}");
        Log.WriteLine($"Time: {Texts.Printable(columns.Time ?? "none")}");
        if (columns.Stream is { } stream)
        {
            Log.WriteLine($"Stream: {Texts.Printable(stream)}");
        }

        Log.WriteLine($"Left out: {Messages.List(columns.LeftOut)}");
        if (columns.Features.FirstOrDefault(Labels.IsLikelyName) is { } label)
        {
            Log.WriteLine($"Note: {Texts.Quote(label)} is a feature. If it is ground truth, name it with --label.");
        }

        TellNotes();
    }

    private void TellNotes() => Array.ForEach(_notes.Take(), Log.WriteLine);
}
