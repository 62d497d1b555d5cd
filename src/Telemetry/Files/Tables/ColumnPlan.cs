using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>Decides what each column is for, from the user's options, its name and its first values.</summary>
internal sealed class ColumnPlan
{
    private readonly Column[] _columns;
    private readonly Dictionary<Column, string> _leftOut = [];

    public ColumnPlan(Column[] columns, FileSettings settings, Notes notes)
    {
        _columns = columns;
        foreach (var name in settings.Ignore)
        {
            _leftOut[Find(name, "--ignore")] = "ignored";
        }

        if (settings.Label is { } label)
        {
            _leftOut[Label = Find(label, "--label")] = "the label";
        }

        Stream = settings.StreamColumn is { } stream
            ? Find(stream, "--stream-column")
            : Undecided.Where(NamesStreams).MaxBy(column => column.Meaning.Claim);
        Column[] dated = [.. Undecided.Where(TimeColumn.HoldsTimes)];
        Time = dated.MaxBy(column => column.Meaning.Claim) is { } dates ? new(dates, Undecided, settings.DateOrder, notes) : null;
        foreach (var column in Undecided.ToArray())
        {
            if ((dated.Contains(column) ? "another time" : ReasonToLeaveOut(column)) is { } reason)
            {
                _leftOut[column] = reason;
            }
        }

        // A ramp that is all there is to score is not an index.
        Column[] numeric = [.. Undecided.Where(column => column.IsNumeric)];
        if (numeric.Length > 1 && Array.Find(numeric, column => Samples.CountsRows(column.Numbers)) is { } index)
        {
            _leftOut[index] = "a row number";
        }

        Features = [.. Undecided];
        Check();
    }

    public Column? Label { get; }

    public Column? Stream { get; }

    public TimeColumn? Time { get; }

    /// <summary>Includes the columns that are empty in the first rows, since a sensor may start late.</summary>
    public Column[] Features { get; }

    public ColumnUses Uses => new(
        [.. Features.Where(column => column.IsNumeric).Select(column => column.Name)],
        Time?.Name,
        Stream?.Name,
        [.. _columns
            .Where(column => column.IsNamed || column.Sample.Length > 0)
            .Where(column => _leftOut.ContainsKey(column) || (Features.Contains(column) && !column.IsNumeric))
            .Select(column => $"{column.Name} ({_leftOut.GetValueOrDefault(column, "empty; used if numbers come later")})")]);

    private IEnumerable<Column> Undecided =>
        _columns.Where(column => !_leftOut.ContainsKey(column) && column != Stream && Time?.Uses(column) != true);

    /// <summary>A name like <c>id</c> or <c>sensor</c> is not enough: its values must recur, as devices do.</summary>
    private static bool NamesStreams(Column column) => column.Sample.Length > 0 && column.Meaning.Role switch
    {
        Role.Device => !column.IsNumeric || !Samples.Wanders(column.Numbers),
        Role.DeviceOrMessage => Recurs(column) && column.Numbers.All(double.IsInteger),
        Role.MeasurementOrDevice => Recurs(column) && !column.IsNumeric,
        _ => false,
    };

    private static bool Recurs(Column column) => column.Sample.Distinct().Count() * 2 <= column.Sample.Length;

    private string? ReasonToLeaveOut(Column column)
    {
        if (!column.IsNumeric)
        {
            return column.Sample.Length == 0 ? (column.Meaning.MayMeasure ? null : "empty")
                : column.Meaning.Role == Role.Time ? "not readable as a date"
                : "text";
        }

        var numbers = column.Numbers;
        var isUnnamed = column.Name is "#" or "Unnamed: 0"
            || (column is { IsNamed: false, Index: 0 } && _columns.Any(other => other.IsNamed));
        return isUnnamed && numbers.All(double.IsInteger) ? "a row number"
            : !column.Meaning.MayMeasure && !Samples.Wanders(numbers) ? column.Meaning.Noun
            : column.Meaning.Role == Role.MeasurementOrTime && Samples.RisesEvenly(numbers) ? column.Meaning.Noun
            : null;
    }

    private Column Find(string name, string option) =>
        Array.Find(_columns, column => column.Name == Messages.Composed(name))
        ?? Array.Find(_columns, column => Vocabulary.Key(name) is { Length: > 0 } key && key == Vocabulary.Key(column.Name))
        ?? throw new BadFileException(
            $"{option}: there is no column {Texts.Quote(name)}. "
            + $"The columns are: {Messages.List([.. _columns.Select(column => column.Name)])}.");

    private void Check()
    {
        if (!Features.Any(column => column.IsNumeric))
        {
            throw new BadFileException($"No column holds measurements. Left out: {Messages.List(Uses.LeftOut)}.");
        }

        if (Array.Find(Features, column => column.Name.Length > Limits.NameLength) is { } wordy)
        {
            throw new BadFileException($"The name of column {wordy.Index + 1} is longer than the limit of {Limits.NameLength} characters.");
        }
    }
}
