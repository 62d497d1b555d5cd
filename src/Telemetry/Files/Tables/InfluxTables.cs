using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>InfluxDB's annotated CSV: one table after another, each under its own annotations, and perhaps with other columns.</summary>
internal sealed partial class InfluxTables : IRowSource
{
    private readonly Table _whole;
    private readonly FileSettings _settings;
    private readonly Notes _notes;
    private readonly IEnumerator<TableRow> _rows;
    private readonly TableSource _first;
    private TableRow? _nextHeader;

    public InfluxTables(Table whole, FileSettings settings, Notes notes)
    {
        (_whole, _settings, _notes) = (whole, settings, notes);
        _rows = whole.Rows.Where(row => row[0] is not ['#', ..]).GetEnumerator();
        _nextHeader = _rows.Rest().FirstOrDefault(IsHeader);
        _first = NextTable() ?? throw BadFileException.Nothing("The file holds no readings.");
    }

    public ColumnUses Columns => _first.Columns;

    public static bool AreIn(string start) => start.Contains("result", StringComparison.Ordinal) && Start.IsMatch(start);

    /// <summary>Whether these are the names of such a table, whose <c>table</c> only counts.</summary>
    public static bool AreNames(ReadOnlySpan<string> names) => names is [_, "result", "table", ..] or ["result", "table", ..];

    public IEnumerable<SourceRow> Read()
    {
        for (var table = _first; table is not null; table = NextTable())
        {
            foreach (var row in table.Read())
            {
                yield return row;
            }
        }
    }

    private static bool IsHeader(TableRow row) => AreNames(row.Cells);

    private TableSource? NextTable()
    {
        while (_nextHeader is { } header)
        {
            _nextHeader = null;
            try
            {
                return new(_whole with { Rows = Under(header), HasHeader = true }, _settings, _notes);
            }
            catch (BadFileException error) when (error.HoldsNothing)
            {
                _notes.Add("skipped a table", header.Line, () => $": {error.Message}");
                _nextHeader ??= _rows.Rest().FirstOrDefault(IsHeader);
            }
        }

        return null;
    }

    private IEnumerable<TableRow> Under(TableRow header)
    {
        yield return header;
        while (_nextHeader is null && _rows.MoveNext())
        {
            if (!IsHeader(_rows.Current))
            {
                yield return _rows.Current;
            }
            else if (!_rows.Current.Cells.SequenceEqual(header.Cells))
            {
                _nextHeader = _rows.Current;
            }
        }
    }

    /// <summary>A header among the first lines.</summary>
    [GeneratedRegex("""\A([^\r\n]*[\r\n]+){0,10}[" ]*[,;\t]?[" ]*result[" ]*[,;\t][" ]*table[" ]*[,;\t]""", RegexOptions.NonBacktracking)]
    private static partial Regex Start { get; }
}
