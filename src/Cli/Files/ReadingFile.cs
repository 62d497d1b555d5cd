using IdkS.Cli.Files.Records;
using IdkS.Cli.Files.Tables;
using IdkS.Service.Telemetry;
using IdkS.Service.Telemetry.Json;

namespace IdkS.Cli.Files;

/// <summary>A file of telemetry in any format, read once from start to end. Memory grows with its streams, not with its rows.</summary>
internal sealed class ReadingFile : IDisposable
{
    private const int MostStreams = 100_000;

    private readonly Notes _notes = new();
    private readonly Stream _source;
    private readonly IRowSource _rows;

    private ReadingFile(Stream source, FileSettings settings, TextWriter log)
    {
        (_source, Log) = (source, log);
        var text = new FileText(source, settings.Encoding);
        if (Texts.Trim(text.Start) is null)
        {
            throw new CommandException("The file is empty.");
        }

        if (text.IsEncodingGuessed)
        {
            log.WriteLine($"Note: the file is not UTF-8, and is read as {text.Encoding.WebName}. If names look wrong, pass --encoding.");
        }

        _rows = JsonRecords.IsJson(text.Start) ? new JsonSource(text, settings, _notes) : new TableSource(text, settings, _notes);
        Describe(_rows.Columns);
    }

    public bool HasStreams => _rows.Columns.Stream is not null;

    public bool HasTimes => _rows.Columns.Time is not null;

    /// <summary>The share of the file read so far; null for a pipe.</summary>
    public double? Progress => _source is { CanSeek: true, Length: > 0 } ? (double)_source.Position / _source.Length : null;

    /// <summary>Where the columns are described at the start, and the notes told at the end.</summary>
    public TextWriter Log { get; set; }

    /// <summary>The path <c>-</c> is standard input.</summary>
    public static ReadingFile Open(string path, FileSettings settings, TextWriter log)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw new CommandException(Messages.Printable(Directory.Exists(path) ? $"'{path}' is a folder, not a file." : $"There is no file '{path}'."));
        }

        // A logger may still be writing it.
        return Open(Guard(() => path == "-" ? Console.OpenStandardInput() : File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)), settings, log);
    }

    public static ReadingFile Open(Stream source, FileSettings settings, TextWriter log)
    {
        try
        {
            return Guard(() => new ReadingFile(source, settings, log));
        }
        catch (CommandException)
        {
            source.Dispose();
            throw;
        }
    }

    public IEnumerable<FileRow> Read()
    {
        Dictionary<string, (Reading Last, HashSet<string> Features)> streams = [];
        var number = 0L;
        using var rows = _rows.Read().GetEnumerator();
        Func<bool> advance = rows.MoveNext;
        try
        {
            while (Guard(advance))
            {
                var (line, reading, label) = rows.Current;
                if (Complete(reading, line, streams) is { } whole)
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
            throw new CommandException("The file holds no readings.");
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
            throw new CommandException("The gzip file is damaged or cut off.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"Cannot read the file: {Messages.Printable(error.Message)}", error);
        }
    }

    /// <summary>Holds a reading to the service's limits, and fills a row that has no values at all from the one before it.</summary>
    private Reading? Complete(Reading reading, long line, Dictionary<string, (Reading Last, HashSet<string> Features)> streams)
    {
        reading = reading with { Stream = Messages.Composed(reading.Stream) };
        var isKnown = streams.TryGetValue(reading.Stream, out var stream);
        if (reading.Names.Length == 0)
        {
            _notes.Add(isKnown ? "a row with no values repeats the last ones" : "skipped a row with no values", line, () => "");
            return isKnown ? stream.Last with { Time = reading.Time } : null;
        }

        var features = stream.Features ?? [];
        if (reading.Names != stream.Last.Names)
        {
            features.UnionWith(reading.Names);
        }

        // A table tells its own gaps, by column.
        if (reading.Names.Length < features.Count && _rows is JsonSource)
        {
            _notes.Add("a missing value carries the last one", line, () => $": no number for {Texts.Quote(features.Except(reading.Names).First())}");
        }

        streams[reading.Stream] = (reading, features);
        var problem = reading.Stream.Length > Limits.IdLength ? $"the stream's id is longer than the limit of {Limits.IdLength} characters"
            : features.Count > Limits.Features ? $"the stream has more than the limit of {Limits.Features} features. Leave some out with --ignore"
            : streams.Count > MostStreams ? $"more than {Messages.Count(MostStreams, "stream")}. If the ids do not name devices, leave them out with --ignore"
            : null;
        return problem is null ? reading : throw new CommandException($"Line {line}: {problem}.");
    }

    private void Describe(ColumnUses columns)
    {
        Log.WriteLine($"Features: {Messages.List(columns.Features)}");
        Log.WriteLine($"Time: {Messages.Printable(columns.Time ?? "none")}");
        if (columns.Stream is { } stream)
        {
            Log.WriteLine($"Stream: {Messages.Printable(stream)}");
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
