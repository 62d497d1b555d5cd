namespace IdkS.Telemetry.Files.Tables;

/// <summary>CSV, TSV and their kin. Every row that is not empty becomes a reading, a note or an error.</summary>
internal sealed class TableSource : IRowSource
{
    private const int MostColumns = 4096;

    private readonly Notes _notes;
    private readonly IEnumerator<TableRow> _rows;
    private readonly List<TableRow> _sample = [];
    private readonly TableLayout _layout;
    private readonly ColumnPlan _plan;
    private readonly string[] _names;

    public TableSource(FileText text, FileSettings settings, Notes notes)
    {
        var delimiter = TableRows.FindDelimiter(text.Start);
        var reader = new StreamReader(text.Bytes, text.Encoding, bufferSize: 64 * 1024);
        (_notes, _rows) = (notes, TableRows.Read(reader, delimiter).GetEnumerator());
        while (_sample.Count < IRowSource.SampleRows && _rows.MoveNext())
        {
            _sample.Add(_rows.Current.Cells.Length <= MostColumns
                ? _rows.Current
                : throw new BadFileException($"Line {_rows.Current.Line} has more than {Messages.Count(MostColumns, "column")}."));
        }

        _layout = new(_sample.Count > 0 ? _sample : throw new BadFileException("The file is empty."));
        foreach (var above in _sample.Where(row => row.Line < _layout.FirstDataLine && row != _layout.Header))
        {
            notes.Add("skipped a line above the data", above.Line, () => $": {above}");
        }

        if (_sample.RemoveAll(row => row.Line < _layout.FirstDataLine) > 0 && _sample.Count == 0)
        {
            throw new BadFileException("The file has a header but no rows.");
        }

        var columns = CreateColumns(_layout.Names, [.. _sample.Where(row => row.Filled > 1 || !row[0].StartsWith('#'))]);
        Column.SettleMarks(columns, settings.DecimalMark, delimiter);
        _plan = new(columns, settings, notes);
        _names = [.. _plan.Features.Select(column => column.Name)];
        Columns = _plan.Uses;
    }

    public ColumnUses Columns { get; }

    public IEnumerable<SourceRow> Read()
    {
        for (var i = 0; i < _sample.Count || _rows.MoveNext(); i = Math.Min(i + 1, _sample.Count))
        {
            var row = i < _sample.Count ? _sample[i] : _rows.Current;
            if (WhatElse(row) is { } kind)
            {
                _notes.Add($"skipped {kind}", row.Line, () => $": {row}");
                continue;
            }

            CheckWidth(row);
            var (names, values) = ReadFeatures(row);
            yield return new(row.Line, row.Offset, new(ReadStream(row), _plan.Time?.Read(row), names, values), ReadLabel(row));
        }
    }

    private static Column[] CreateColumns(string[] names, TableRow[] rows)
    {
        HashSet<string> taken = [];
        string Unique(string name, int index) => taken.Add(name) ? name : Unique($"{name} ({index + 1})", index);
        string NameOf(int index) => Unique(names[index].Length > 0 ? names[index] : $"column{index + 1}", index);
        return [.. names.Select((name, index) => new Column(index, NameOf(index), isNamed: name.Length > 0, rows))];
    }

    /// <summary>What a row is, if it is not data.</summary>
    private string? WhatElse(TableRow row)
    {
        var first = row[0];
        if (first is [] or [>= '0' and <= '9' or '-', ..])
        {
            return null;
        }

        return _layout.Header is { } header && row.Cells.SequenceEqual(header.Cells) ? "a repeated header"
            : first is ['#', ..] && !Cells.IsMissing(first) && (row.Filled == 1 || !row.Cells.Any(Cells.IsValue)) ? "a comment"
            : row.Filled == 1 && _layout.Names.Length > 1 && !Cells.IsMissing(first) && !Cells.IsValue(first) ? "a line of text"
            : IsTotals(row) ? "a row of totals"
            : null;
    }

    /// <summary>A device or a mode may be called "max" too, but then the word recurs, or a whole reading stands behind it.</summary>
    private bool IsTotals(TableRow row) =>
        Cells.IsTotal(row[0])
        && _sample.Count(other => other[0] == row[0]) <= 2
        && (_plan.Stream?.Index != 0 || row.Filled < _layout.Names.Length);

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
            values[i] = (row[column.Index].Length > 0 ? column.Parse(row) : null) ?? Missing(column, row);
            isWhole &= !double.IsNaN(values[i]);
        }

        return isWhole ? (_names, values) : ([.. _names.Where((_, i) => !double.IsNaN(values[i]))], Array.FindAll(values, double.IsFinite));
    }

    private double Missing(Column column, TableRow row)
    {
        var isMissing = Cells.IsMissing(row[column.Index]);
        if (column.IsNumeric && !isMissing)
        {
            throw new BadFileException(
                $"Line {row.Line}{column.Describe(row)} is not a number like the others. "
                + "Correct or empty the cell, or leave the column out with --ignore.");
        }

        if (column.IsNumeric || !isMissing)
        {
            var what = isMissing ? Notes.MissingValue : "text in a column that began empty is left out";
            _notes.Add(what, row.Line, () => column.Describe(row));
        }

        return double.NaN;
    }

    private string ReadStream(TableRow row)
    {
        if (_plan.Stream is { } column && row[column.Index].Length == 0)
        {
            _notes.Add($"a row with no id goes to the stream '{Reading.DefaultStream}'", row.Line, () => column.Describe(row));
        }

        return _plan.Stream is not null && row[_plan.Stream.Index] is { Length: > 0 } id ? id : Reading.DefaultStream;
    }

    private bool? ReadLabel(TableRow row)
    {
        if (_plan.Label is not { } column)
        {
            return null;
        }

        if (Cells.IsMissing(row[column.Index]))
        {
            _notes.Add("a row with no label is scored but not evaluated", row.Line, () => column.Describe(row));
            return null;
        }

        return Labels.Parse(row[column.Index], () => $"Line {row.Line}{column}");
    }
}
