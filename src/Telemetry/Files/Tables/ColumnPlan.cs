using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>Decides what each column is for, from the user's options, its name and its first values.</summary>
internal sealed class ColumnPlan
{
    private const string Text = "text", Id = "an id", Bookkeeping = "not a measurement";

    private readonly Column[] _columns;
    private readonly Dictionary<Column, string> _leftOut = [];

    /// <param name="above">The rows above the data, the header among them.</param>
    public ColumnPlan(Column[] columns, TableRow[] above, FileSettings settings, Notes notes)
    {
        _columns = columns;
        foreach (var name in settings.Ignore.Where(name => !settings.IsAmongOthers || TryFind(name) is not null))
        {
            _leftOut[Find(name, "--ignore")] = "ignored";
        }

        if (settings.Label is { } label)
        {
            _leftOut[Label = Find(label, "--label")] = "the label";
        }

        Streams = settings.StreamColumns.Count > 0 ? [.. settings.StreamColumns.Select(name => Find(name, "--stream-column")).Distinct()]
            : Undecided.Where(NamesStreams).MaxBy(column => column.Meaning.Claim) is { } stream ? [stream]
            : [];
        Column[] dated = [.. Undecided.Where(TimeColumn.HoldsTimes)];
        Time = TimeColumn.Find(dated, [.. Undecided], above, settings.DateOrder, notes);

        // A typical year has its months, days and hours, but no date.
        var hasClock = Time is not null || Undecided.Count(ClockParts.IsSpare) >= 3;
        LeaveOut(column => dated.Contains(column) ? "another time" : hasClock && ClockParts.IsSpare(column) ? "a part of the time" : null);
        Elapsed = Time is null ? Undecided.FirstOrDefault(TimeColumn.HoldsElapsed) : null;

        (var value, IsLong) = LongColumns.FindValue([.. Undecided], Time is null ? null : Streams);
        var isInflux = InfluxTables.AreNames([.. columns.Select(column => column.Name)]);
        Gates = [.. Undecided.Select(column => QualityGate.Of(column, value, IsLong, columns)).OfType<QualityGate>()];
        LeaveOut(column => Gates.Any(gate => gate.Column == column) ? "a quality"
            : IsLong && column == value ? null
            : isInflux && column.Name is "result" or "table" ? Bookkeeping
            : value is not null && column.IsNumeric && LongColumns.HoldsNames(column) ? Id
            : IsLong && column.IsNumeric && LongColumns.IsBookkeeping(column) ? Bookkeeping
            : ReasonToLeaveOut(column));

        // A ramp that is all there is to score is not an index.
        Column[] numeric = [.. Undecided.Where(column => column.IsNumeric)];
        if (numeric.Length > 1 && Array.Find(numeric, column => column != value && Samples.CountsRows(column.Numbers)) is { } index)
        {
            _leftOut[index] = "a row number";
        }

        Features = [.. Undecided];
        var spare = columns.Where(column => _leftOut.GetValueOrDefault(column) is Text or Id);
        Tags = [.. spare.Where(column => !column.Sample.Take(10).Mostly(Cells.IsTime))];
        var units = Array.Find(Tags, LongColumns.HoldsUnits);
        Value = value is not null && Features.Contains(value) && (IsLong || units is not null)
            ? new(value, [.. Streams, .. Tags.Where(tag => LongNames.NamesSignals(tag.Name, isValueAlone: true))], units)
            : null;
        Check();
    }

    public Column? Label { get; }

    public Column[] Streams { get; } = [];

    public TimeColumn? Time { get; }

    /// <summary>With no time, a column that can still show where a timeline starts again.</summary>
    public Column? Elapsed { get; }

    /// <summary>Whether a row is one measurement, beside the name of its signal.</summary>
    public bool IsLong { get; }

    public LongValue? Value { get; }

    public QualityGate[] Gates { get; }

    /// <summary>Includes the columns that are empty in the first rows, since a sensor may start late.</summary>
    public Column[] Features { get; }

    /// <summary>The texts and ids that are left over.</summary>
    public Column[] Tags { get; }

    public ColumnUses Uses => new(
        [.. Features.Where(Measures).Select(column => column.Name)],
        Time?.Name,
        [.. Streams.Select(column => column.Name)],
        [.. _columns
            .Where(column => column.IsNamed || column.Sample.Length > 0)
            .Where(column => _leftOut.ContainsKey(column) || (Features.Contains(column) && !Measures(column)))
            .Select(column => (column.Name, _leftOut.GetValueOrDefault(column, "empty; used if numbers come later")))])
    {
        IsLong = IsLong,
        DateOrder = Time?.Order,
    };

    private IEnumerable<Column> Undecided =>
        _columns.Where(column => !_leftOut.ContainsKey(column) && !Streams.Contains(column) && Time?.Uses(column) != true);

    /// <summary>A name like <c>id</c> or <c>sensor</c> is not enough: its values must recur, as devices do.</summary>
    private static bool NamesStreams(Column column) => column.Sample.Length > 0 && column.Meaning.Role switch
    {
        Role.Device => !column.IsNumeric || !Samples.Wanders(column.Numbers),
        Role.DeviceOrMessage => column.Recurs && column.Numbers.All(double.IsInteger),
        Role.MeasurementOrDevice => column.Recurs && !column.IsNumeric,
        _ => false,
    };

    private bool Measures(Column column) => column.IsNumeric || column == Value?.Column;

    private void LeaveOut(Func<Column, string?> reasonFor)
    {
        foreach (var column in Undecided.ToArray())
        {
            if (reasonFor(column) is { } reason)
            {
                _leftOut[column] = reason;
            }
        }
    }

    private string? ReasonToLeaveOut(Column column)
    {
        if (!column.IsNumeric)
        {
            return column.Sample.Length == 0 ? (column.Meaning.MayMeasure ? null : "empty")
                : column.Meaning.Role == Role.Time ? "not readable as a date"
                : Text;
        }

        var numbers = column.Numbers;
        var isUnnamed = column.Name is "#" or "Unnamed: 0" or "__index_level_0__"
            || (column is { IsNamed: false, Index: 0 } && _columns.Any(other => other.IsNamed));
        return isUnnamed && numbers.All(double.IsInteger) ? "a row number"
            : !column.Meaning.MayMeasure && !Samples.Wanders(numbers) ? column.Meaning.Noun
            : column.Meaning.Role == Role.MeasurementOrTime && Samples.RisesEvenly(numbers) ? column.Meaning.Noun
            : null;
    }

    private Column? TryFind(string name) =>
        Array.Find(_columns, column => column.Name == Messages.Composed(name))
        ?? Array.Find(_columns, column => Vocabulary.Key(name) is { Length: > 0 } key && key == Vocabulary.Key(column.Name));

    private Column Find(string name, string option) =>
        TryFind(name) ?? throw new BadFileException(
            $"{option}: there is no column {Texts.Quote(name)}. "
            + $"The columns are: {Messages.List([.. _columns.Select(column => column.Name)])}.");

    private void Check()
    {
        if (!Features.Any(Measures))
        {
            throw BadFileException.Nothing($"No column holds measurements. Left out: {Uses.ListLeftOut()}.");
        }

        if (Array.Find(Features, column => column.Name.Length > Limits.NameLength) is { } wordy)
        {
            throw new BadFileException($"The name of column {wordy.Index + 1} is longer than the limit of {Limits.NameLength} characters.");
        }
    }
}
