using IdkS.Telemetry.Files.Signals;

namespace IdkS.Telemetry.Files;

/// <summary>Telemetry from a file, a pipe or many files, as readings in which no two signals are mixed.</summary>
internal sealed class ReadingFile : IDisposable
{
    private readonly IInput _input;
    private readonly Notes _notes;
    private readonly Lookahead _rows;
    private readonly Arrangement _arrangement;
    private readonly Words _words = new();

    /// <summary>It goes on watching a pipe, whose later rows could not be seen in time.</summary>
    private readonly Survey? _laterSurvey;
    private double _progress;

    private ReadingFile(IInput input, FileSettings settings, Notes notes, TextWriter log)
    {
        (_input, _notes, Log) = (input, notes, log);
        var openingNotes = notes.Take();
        _rows = new(input.Read());

        // A plain table has nothing but its first rows to go by, and is not read twice.
        var mayHideSignals = !_rows.HasEnded && (input.Columns.IsLong || _rows.First.Exists(row => row.Tags.Length > 0));
        var surveyed = _rows.First;
        SourceRow Hear(SourceRow row)
        {
            _words.Apply(row);
            return row;
        }

        if (mayHideSignals && input.IsStored)
        {
            input.Preview(rows =>
            {
                using var again = new Lookahead(rows);
                surveyed = Survey.Of(again.Read().Select(Hear)).Rows;
            });
        }
        else
        {
            surveyed = surveyed.ConvertAll(Hear);
        }

        var words = _words.Again();
        (surveyed, _words) = (surveyed.ConvertAll(words.Apply), _words.Again());

        _laterSurvey = mayHideSignals && !input.IsStored ? new() : null;
        _arrangement = new(surveyed, input.Columns.IsLong, input.IsStored || _rows.HasEnded, settings.StreamColumns.Count == 0);
        HasStreams = input.Columns.Stream.Count > 0 || _arrangement.HasStreams;
        string[] told = [.. _arrangement.Amend(input.Columns, words.Unused).Describe(), .. openingNotes, .. _arrangement.Tell()];
        Array.ForEach(told, log.WriteLine);
    }

    public bool HasStreams { get; }

    public bool HasTimes => _input.Columns.Time is not null;

    /// <summary>The share of the input handed out so far; null for a pipe.</summary>
    public double? Progress => _input.IsStored ? _progress : null;

    /// <summary>Where the columns are described at the start, and the notes told at the end.</summary>
    public TextWriter Log { get; set; }

    public static ReadingFile Open(string path, FileSettings settings, TextWriter log) => Open([path], settings, log);

    /// <param name="paths">Files and folders.</param>
    public static ReadingFile Open(IReadOnlyList<string> paths, FileSettings settings, TextWriter log) => Open(
        notes => paths is [var only] && File.Exists(only) ? OneFile.Open(only, settings, notes) : new ManyFiles(paths, settings, notes),
        settings,
        log);

    public static ReadingFile Open(Stream source, FileSettings settings, TextWriter log) =>
        Open(notes => OneFile.Open(source, settings, notes), settings, log);

    /// <summary>The readings. Where rows are joined, they may come in another order than their rows did.</summary>
    /// <param name="passOver">Gets each row that has a number but gives no reading, as one of a signal that is all text does.</param>
    public IEnumerable<FileRow> Read(Action<FileRow>? passOver = null)
    {
        var streams = new StreamWatch(_notes, tellsGaps: _input.Columns is { AreRecords: true, IsLong: false });
        var numbersEveryRow = _input.Columns.IsLong || _arrangement.Joins;
        var (readings, skipped) = (0L, 0L);
        var doubts = new Doubts();
        using var order = new TimeOrder();
        try
        {
            foreach (var row in Arrange(order))
            {
                _progress = row.Progress;
                var whole = streams.Admit(row.Reading, row.Line);
                var numbered = new FileRow(row.Number - skipped, whole ?? row.Reading, row.Label) { Parts = row.Parts };
                if (whole is not null)
                {
                    readings++;
                    doubts.Add(numbered.Reading);
                    yield return numbered;
                }
                else if (numbersEveryRow)
                {
                    passOver?.Invoke(numbered);
                }
                else
                {
                    skipped++;
                }
            }
        }
        finally
        {
            doubts.Tell(_notes);
            Array.ForEach([.. _notes.Take(), .. _arrangement.Reconsider(_laterSurvey?.Rows ?? [])], Log.WriteLine);
        }

        if (_rows.Error is not null || readings == 0)
        {
            throw _rows.Error ?? new("The file holds no readings.");
        }
    }

    public void Dispose()
    {
        _rows.Dispose();
        _input.Dispose();
    }

    private static ReadingFile Open(Func<Notes, IInput> open, FileSettings settings, TextWriter log)
    {
        var notes = new Notes();
        var input = BadFileException.Guard(() => open(notes));
        try
        {
            return BadFileException.Guard(() => new ReadingFile(input, settings, notes, log));
        }
        catch (BadFileException)
        {
            input.Dispose();
            throw;
        }
    }

    private IEnumerable<SourceRow> Arrange(TimeOrder order)
    {
        var number = 0L;
        var rows = _rows.Read().Select(row =>
        {
            row = _arrangement.Naming.Apply(_words.Apply(row));
            row.Number = ++number;
            _laterSurvey?.Add(row);
            return row;
        });
        if (_arrangement.Sorts)
        {
            rows = BadFileException.Guard(() => order.Sort(rows));
        }

        return _arrangement.Joins ? Joining.Join(rows) : rows;
    }
}
