using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>Reads each row's time from a column of dates, Unix times or day numbers, or from its parts in several columns.</summary>
internal sealed class TimeColumn
{
    private readonly Column _dates;
    private readonly Column? _clock;
    private readonly ClockParts? _parts;
    private readonly bool _hasDateParts;
    private readonly Column[] _columns;
    private readonly Notes _notes;
    private readonly TableZone _zone;
    private DateOrder _order;
    private bool _isOrderGuessed;

    private TimeColumn(Column dates, ClockParts parts, Column[] others, TableRow[] above, DateOrder? order, Notes notes)
    {
        (_dates, _notes, _hasDateParts) = (dates, notes, parts.OfDate.Length > 0);
        _parts = _hasDateParts ? parts : null;
        (_order, _isOrderGuessed) = order is { } given ? (given, false) : CellTimes.FindOrder(dates.Sample);
        if (dates.Rows.All(row => ReadDate(row, _order)?.TimeOfDay.Ticks is null or 0))
        {
            _clock = others.FirstOrDefault(
                column => column != dates && column.Sample.Mostly(cell => CellTimes.TimeOfDay(cell) is not null));
            _parts = parts;
        }

        _columns = [.. _hasDateParts ? parts.OfDate : [dates], .. _clock is null ? _parts?.OfClock ?? [] : [_clock]];
        _zone = new(_columns, others, above, notes);
        if (_isOrderGuessed)
        {
            dates.Note(notes, $"dates could be read either way, and are read {Spell(_order)}; --date-order changes that", dates.Rows[0]);
        }
    }

    public string Name => string.Join(" + ", _columns.Select(column => column.Name));

    /// <summary>Null if the dates cannot be read in two ways.</summary>
    public (DateOrder Order, bool IsGuess)? Order => _dates.Sample.Any(CellTimes.EndsInYear) ? (_order, _isOrderGuessed) : null;

    /// <param name="dated">The columns that hold times by themselves.</param>
    public static TimeColumn? Find(Column[] dated, Column[] others, TableRow[] above, DateOrder? order, Notes notes)
    {
        var whole = dated.MaxBy(Claim);
        var parts = new ClockParts(others.Except(dated), whole);
        return (whole ?? parts.OfDate.FirstOrDefault()) is { } dates ? new(dates, parts, others, above, order, notes) : null;
    }

    /// <summary>
    /// A meter can reach 1,700,000,000 too, so numbers count as times only under a time's name, or first in a table with no names.
    /// </summary>
    public static bool HoldsTimes(Column column)
    {
        if (!column.IsNumeric)
        {
            return column.Sample.Take(100).Mostly(CellTimes.IsDate);
        }

        var (meaning, numbers) = (column.Meaning, column.Numbers);
        if (meaning.Role is not (Role.Time or Role.MeasurementOrTime))
        {
            return column is { IsNamed: false, Index: 0 }
                && Samples.NeverFalls(numbers)
                && numbers.All(number => Timestamps.FromNumber(number) is not null);
        }

        // Day numbers are small, and seconds since the start can reach them; but those are whole, or called something else than a date.
        var mayBeDays = meaning.Role == Role.Time
            && (Vocabulary.Key(column.Name).Contains("date", StringComparison.Ordinal) || !numbers.All(double.IsInteger));
        return column.Sample.Take(100).Mostly(cell => CellTimes.Parse(cell, default) is not null)
            || numbers.Mostly(number => Timestamps.FromNumber(number) is not null)
            || (mayBeDays && numbers.All(number => CellTimes.FromSerial(number) is not null));
    }

    /// <summary>A count of seconds under a time's name, or Unix times under any. It seldom falls, as a measurement would.</summary>
    public static bool HoldsElapsed(Column column) => column is { IsNumeric: true, Numbers: var numbers }
        && (column.Meaning.Role is Role.Time or Role.MeasurementOrTime || numbers.All(number => Timestamps.FromNumber(number) is not null))
        && Samples.Climbs(numbers);

    public static double? ReadElapsed(string cell) => CellNumbers.ParsePlain(cell.Replace(',', '.'), DecimalMark.Point);

    public bool Uses(Column column) => _columns.Contains(column) || column == _zone.Column;

    public DateTimeOffset? Read(TableRow row)
    {
        var time = ReadDate(row, _order);
        var other = _order == DateOrder.DayFirst ? DateOrder.MonthFirst : DateOrder.DayFirst;
        if (time is null && _isOrderGuessed && (time = ReadDate(row, other)) is not null)
        {
            (_order, _isOrderGuessed) = (other, false);
            _dates.Note(_notes, $"dates turned out to be {Spell(other)}, so earlier ones are wrong; pass --date-order", row);
        }

        var clock = _clock is not null ? CellTimes.TimeOfDay(row[_clock.Index]) : _parts is null ? TimeSpan.Zero : _parts.ReadClock(row);
        if (time is null || clock is null)
        {
            (time is null ? _dates : _columns[^1]).Note(_notes, "a reading with an unreadable time is kept without one", row);
            return null;
        }

        time = _clock is null && clock == TimeSpan.Zero ? time : new DateTimeOffset(time.Value.Date, TimeSpan.Zero) + clock;
        return _zone.IsGiven && IsLocal(row) ? _zone.ToUtc(time.Value.DateTime, row) : time;
    }

    /// <summary>Where no name claims more, the time at which a hub took an event beats a job's, and UTC beats a local clock.</summary>
    private static (int, bool, bool) Claim(Column column) => (
        column.Meaning.Claim,
        column.Name.Contains("enqueued", StringComparison.OrdinalIgnoreCase),
        Vocabulary.Key(column.Name) is [.., 'u', 't', 'c'] or [.., 'g', 'm', 't']);

    private bool IsLocal(TableRow row) => _dates.IsNumeric
        ? _dates.Parse(row) is { } number && Timestamps.FromNumber(number) is null
        : !Timestamps.StatesZone(row[_dates.Index]);

    private DateTimeOffset? ReadDate(TableRow row, DateOrder order) =>
        _hasDateParts ? _parts!.ReadDate(row)
        : _dates.IsNumeric
        && _dates.Parse(row) is { } number
        && (Timestamps.FromNumber(number) ?? CellTimes.FromSerial(number)) is { } counted
            ? counted
            : CellTimes.Parse(row[_dates.Index], order);

    private static string Spell(DateOrder order) => order == DateOrder.DayFirst ? "day-first" : "month-first";
}
