namespace IdkS.Telemetry.Files.Tables;

/// <summary>CSV, TSV and their kin. Every row that is not empty becomes a reading, a note or an error.</summary>
internal sealed class TableSource : IRowSource
{
    private const int MostColumns = 4096, MostGapWords = 32;

    private readonly Table _table;
    private readonly Notes _notes;
    private readonly IEnumerator<TableRow> _rows;
    private readonly List<TableRow> _sample;
    private readonly Queue<TableRow> _ahead;
    private readonly HashSet<string> _gapWords;
    private readonly TableLayout _layout;
    private readonly ColumnPlan _plan;
    private readonly string[] _names;

    public TableSource(Table table, FileSettings settings, Notes notes)
    {
        (_table, _notes, _rows) = (table, notes, table.Rows.GetEnumerator());
        _sample = [.. _rows.Rest().Take(IRowSource.SampleRows).Select(row => row.Cells.Length <= MostColumns
            ? row
            : throw new BadFileException($"Line {row.Line} has more than {Messages.Count(MostColumns, "column")}."))];
        _layout = new(_sample.Count > 0 ? _sample : throw BadFileException.Nothing("The file is empty."), table.HasHeader);
        TableRow[] above = [.. _sample.TakeWhile(row => row.Line < _layout.FirstDataLine)];
        foreach (var skipped in above.Where(row => row != _layout.Header && row != _layout.SecondHeader))
        {
            notes.Add("skipped a line above the data", skipped.Line, () => $": {skipped}");
        }

        if (_sample.RemoveAll(row => row.Line < _layout.FirstDataLine) > 0 && _sample.Count == 0)
        {
            throw BadFileException.Nothing("The file has a header but no rows.");
        }

        TableRow[] data = [.. _sample.Where(row => row.Filled > 1 || !row[0].StartsWith('#'))];
        var measured = _layout.Names.Index().Where(name => Fields.Vocabulary.Of(name.Item).Role == Fields.Role.Measurement);
        (_ahead, _gapWords) = (new(_sample), GapWords.Find(measured.Select(name => name.Index), data));
        var columns = CreateColumns(_layout.Names, data);
        Column.SettleMarks(columns, settings.DecimalMark, table.Delimiter);
        _plan = new(columns, above, settings, notes);
        foreach (var column in _plan.Features.Where(column => column.CommonUnit is not null && column != _plan.Value?.Column))
        {
            notes.Add($"{Texts.Quote(column.Name)} changes its unit, and is read in {column.CommonUnit}");
        }

        _names = [.. _plan.Features.Select(column => column.Name)];
        Columns = _plan.Uses;
    }

    public ColumnUses Columns { get; }

    public IEnumerable<SourceRow> Read()
    {
        while (_ahead.Count > 0 || _rows.MoveNext())
        {
            var row = _ahead.Count > 0 ? _ahead.Dequeue() : _rows.Current;
            if (WhatElse(row) is { } kind)
            {
                NoteSkipped(kind, row);
                continue;
            }

            CheckWidth(row);
            var (names, values) = ReadFeatures(row);
            var reading = new Reading(ReadStream(row), _plan.Time?.Read(row), names, values);
            yield return new(row.Line, _table.ShareBefore(row.Offset), reading, ReadLabel(row))
            {
                Tags = ReadTags(row),
                Elapsed = _plan.Elapsed is { } clock ? TimeColumn.ReadElapsed(row[clock.Index]) : null,
            };
        }
    }

    private static (string[] Names, double[] Values) WithoutGaps(string[] names, double[] values) =>
        ([.. names.Where((_, i) => !double.IsNaN(values[i]))], Array.FindAll(values, double.IsFinite));

    private static string JoinIds(Column[] columns, TableRow row) => StreamIds.Join(columns.Select(column => row[column.Index]));

    private void NoteSkipped(string kind, TableRow row) => _notes.Add($"skipped {kind}", row.Line, () => $": {row}");

    private Column[] CreateColumns(string[] names, TableRow[] rows)
    {
        HashSet<string> taken = [];
        string Unique(string name, int index) => taken.Add(name) ? name : Unique($"{name} ({index + 1})", index);
        string NameOf(int index) => Unique(names[index].Length > 0 ? names[index] : $"column{index + 1}", index);
        return [.. names.Select((name, index) => new Column(index, NameOf(index), isNamed: name.Length > 0, rows, _gapWords))];
    }

    /// <summary>What a row is, if it is not data.</summary>
    private string? WhatElse(TableRow row)
    {
        var first = row[0];
        if (_table.HasHeader || first is [] or [>= '0' and <= '9' or '-', ..])
        {
            return null;
        }

        return _layout.Header is { } header && row.Cells.SequenceEqual(header.Cells) ? "a repeated header"
            : first is ['#', ..] && !Cells.IsMissing(first) && (row.Filled == 1 || !row.Cells.Any(Cells.IsValue)) ? "a comment"
            : IsProse(row) ? "a line of text"
            : IsTotals(row) ? "a row of totals"
            : null;
    }

    /// <summary>A sentence may have a comma in it, but fills few of the columns.</summary>
    private bool IsProse(TableRow row) =>
        (row.Filled == 1 || row[0].Contains(' ')) && row.Filled * 2 <= _layout.Names.Length
        && !Cells.IsMissing(row[0]) && !row.Cells.Any(Cells.IsValue);

    /// <summary>A device or a mode may be called "max" too, but then the word recurs, or a whole reading stands behind it.</summary>
    private bool IsTotals(TableRow row) =>
        Cells.IsTotal(row[0])
        && _sample.Count(other => other[0] == row[0]) <= 2
        && (!(_plan.IsLong || _plan.Streams is [{ Index: 0 }, ..]) || row.Filled < _layout.Names.Length);

    private void CheckWidth(TableRow row)
    {
        var width = _layout.Names.Length;
        if (row.Cells.Length > width && Array.FindIndex(row.Cells, width, cell => cell.Length > 0) is >= 0 and var extra)
        {
            throw new BadFileException(
                $"Line {row.Line}, column {extra + 1}: the row has more cells than the table's {width}. "
                + "Is there a delimiter in a cell without quotes?");
        }
    }

    private (string[] Names, double[] Values) ReadFeatures(TableRow row)
    {
        var values = new double[_names.Length];
        var isWhole = true;
        for (var i = 0; i < values.Length; i++)
        {
            var column = _plan.Features[i];
            values[i] = _plan.Gates.Length > 0 && IsGated(column, row) ? double.NaN : Parse(column, row) ?? Missing(column, row);
            isWhole &= !double.IsNaN(values[i]);
        }

        return isWhole ? (_names, values) : WithoutGaps(_names, values);
    }

    private double? Parse(Column column, TableRow row) =>
        row[column.Index].Length == 0 ? null : column == _plan.Value?.Column ? _plan.Value.Parse(row) : column.Parse(row);

    private bool IsGated(Column column, TableRow row)
    {
        var gate = Array.Find(_plan.Gates, gate => (gate.Gated ?? column) == column && gate.IsBad(row));
        if (gate is not null)
        {
            gate.Column.Note(_notes, "a value of bad quality counts as missing", row);
        }

        return gate is not null;
    }

    private double Missing(Column column, TableRow row)
    {
        var cell = row[column.Index];
        var what = Cells.IsMissing(cell) ? (column.IsNumeric ? Notes.MissingValue : null)
            : _plan.IsLong && column == _plan.Value?.Column ? "a signal's text counts as a missing value"
            : _gapWords.Contains(cell) || (column.IsNumeric && Recurs(cell, row)) ? $"{Texts.Quote(cell)} is taken to mean no value"
            : !column.IsNumeric ? "text in a column that began empty is left out"
            : throw new BadFileException(
                $"Line {row.Line}{column.Describe(row)} is not a number like the others. "
                + "Correct or empty the cell, or leave the column out with --ignore.");
        if (what is not null)
        {
            column.Note(_notes, what, row);
        }

        return double.NaN;
    }

    /// <summary>Looks ahead for a word that the first rows did not have among their numbers.</summary>
    private bool Recurs(string word, TableRow row)
    {
        if (!GapWords.IsWord(word) || _gapWords.Count >= MostGapWords)
        {
            return false;
        }

        while (_ahead.Count < IRowSource.SampleRows && _rows.MoveNext())
        {
            _ahead.Enqueue(_rows.Current);
        }

        var uses = _ahead.Prepend(row).Sum(other => _plan.Features.Count(column => other[column.Index] == word));
        return uses > 1 && _gapWords.Add(word);
    }

    private string ReadStream(TableRow row)
    {
        var id = _plan.Streams switch
        {
            [] => "",
            [var only] => row[only.Index],
            var several => JoinIds(several, row),
        };
        if (_plan.Streams is [var first, ..] && id.Length == 0)
        {
            first.Note(_notes, $"a row with no id goes to the stream '{Reading.DefaultStream}'", row);
        }

        return id.Length > 0 ? id : Reading.DefaultStream;
    }

    private Tag[] ReadTags(TableRow row)
    {
        var tags = _plan.Tags.Length == 0 ? [] : new Tag[_plan.Tags.Length];
        var count = 0;
        foreach (var column in _plan.Tags)
        {
            if (row[column.Index] is { Length: > 0 } text)
            {
                tags[count++] = new(column.Name, text);
                if (column.Meaning.Role == Fields.Role.Measurement && CellNumbers.IsFraction(text))
                {
                    var what = $"the numbers in {Texts.Quote(column.Name)} are not used, as its first rows hold more text; empty those";
                    column.Note(_notes, what, row);
                }
            }
        }

        return count == tags.Length ? tags : tags[..count];
    }

    private bool? ReadLabel(TableRow row)
    {
        if (_plan.Label is not { } column)
        {
            return null;
        }

        if (Cells.IsMissing(row[column.Index]))
        {
            column.Note(_notes, "a row with no label is scored but not evaluated", row);
            return null;
        }

        return Labels.Parse(row[column.Index], () => $"Line {row.Line}{column}");
    }
}
