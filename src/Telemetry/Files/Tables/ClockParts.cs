using System.Globalization;
using IdkS.Telemetry.Fields;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>Columns of numbers that together make a date, or a time of day.</summary>
/// <remarks>A short name such as <c>mm</c> or <c>hr</c> may be a measurement's, so it counts only after the coarser parts.</remarks>
internal sealed class ClockParts
{
    private const string YearNames = "year yr yy yyyy";

    private readonly List<Column> _unused;
    private readonly Column? _year, _month, _day, _clock, _minute, _second;

    /// <summary>How many pairs of digits follow the hour in its own column: 1 in HHMM.</summary>
    private readonly int _packed;

    /// <param name="dates">The column that gives the whole day, if there is one.</param>
    public ClockParts(IEnumerable<Column> columns, Column? dates)
    {
        var hasDate = dates is not null;
        _unused = [.. columns.Where(column => column.IsNumeric)];
        _year = hasDate ? null : Take(YearNames, 1900, 2100) ?? Take("year yr yy", 0, 99);
        _month = _year is null ? null : Take("month mon mo mm", 1, 12);
        _day = _year is null ? null
            : _month is null ? Take("doy dayofyear yearday yday jday julianday day", 1, 367, mayBeFraction: true)
            : Take("day dayofmonth dy dd", 1, 31);
        if (!hasDate && _day is null)
        {
            return;
        }

        // In a log with a row for each day, a time is a duration.
        var isDaily = dates is { Sample: { Length: > 2 } days } && days.Distinct().Count() == days.Length;
        _clock = Take(isDaily ? "hour hh" : "hour hh hr", 0, 24, mayBeFraction: true)
            ?? Take($"hour hhmm hrmn hourminute hhmmss {(isDaily ? "hh" : "time")}", 0, 240_000);
        _packed = _clock is null ? 0
            : KeyOf(_clock) == "hhmmss"
                || RowsOf(_clock).Any(row => row[_clock.Index] is { Length: > 4 } cell && cell.All(char.IsAsciiDigit)) ? 2
            : KeyOf(_clock) is "hhmm" or "hrmn" or "hourminute" || NumbersOf(_clock).Any(number => number > 24) ? 1
            : 0;
        _clock = _clock is not null && NumbersOf(_clock).All(number => Unpack(number) is not null) ? _clock : null;
        var hasMaximum = _unused.Exists(column => KeyOf(column) == "max");
        _minute = _clock is null || _packed > 0 ? null : Take(hasMaximum ? "minute mn mi mm" : "minute min mn mi mm", 0, 60);
        _second = _minute is null && (_clock is null || _packed != 1) ? null : Take("second sec ss", 0, 60, mayBeFraction: true);
    }

    /// <summary>Empty unless they make a date.</summary>
    public Column[] OfDate => (_month ?? _day) is null ? [] : [.. new[] { _year, _month, _day }.OfType<Column>()];

    public Column[] OfClock => [.. new[] { _clock, _minute, _second }.OfType<Column>()];

    /// <summary>Whether a column beside a whole time only spells out a part of it.</summary>
    public static bool IsSpare(Column column) => column.IsNumeric
        && KeyOf(column) is "year" or "month" or "day" or "doy" or "dayofyear" or "weekday" or "dayofweek" or "hour" or "minute"
        && column.Numbers.All(double.IsInteger);

    public static bool IsYear(string heading, string cell) =>
        YearNames.Split(' ').Contains(Vocabulary.Key(heading)) && CellNumbers.ParsePlain(cell, DecimalMark.Point) is >= 1900 and <= 2100;

    public DateTimeOffset? ReadDate(TableRow row)
    {
        var (year, month, days) = (Read(_year, row, 0), Read(_month, row, 1), Read(_day, row, 1));
        if (year is not ((>= 0 and <= 99) or (>= 1900 and <= 2100)) || month is not (>= 1 and <= 12) || days is not (>= 1 and <= 367))
        {
            return null;
        }

        var first = new DateTimeOffset(CultureInfo.InvariantCulture.Calendar.ToFourDigitYear((int)year), (int)month, 1, 0, 0, 0, default);
        var date = first.AddSeconds(Math.Round(((_clock is null ? days : Math.Floor(days)) - 1) * TimeSpan.SecondsPerDay));
        return _month is null || date.Month == first.Month ? date : null;
    }

    public TimeSpan? ReadClock(TableRow row) =>
        (Unpack(Read(_clock, row, 0)), Read(_minute, row, 0), Read(_second, row, 0))
            is ({ } start, >= 0 and <= 60 and var minutes, >= 0 and <= 60 and var seconds)
            ? TimeSpan.FromSeconds(start + (minutes * 60) + seconds)
            : null;

    /// <summary>A row of totals sums the parts of the time too.</summary>
    private static IEnumerable<TableRow> RowsOf(Column column) => column.Rows.Where(row => !Cells.IsTotal(row[0]));

    private static IEnumerable<double> NumbersOf(Column column) => RowsOf(column).Select(column.Parse).OfType<double>();

    private static double Read(Column? part, TableRow row, double absent) => part is null ? absent : part.Parse(row) ?? double.NaN;

    /// <summary>A clock may be named by its zone alone.</summary>
    private static string KeyOf(Column column) =>
        TimeZones.Named(column.Name) is not null
        || Vocabulary.Key(column.Name) is "utc" or "gmt" or ['l' or 'e' or 'c' or 'm' or 'p', 's', 't']
            ? "time"
            : Vocabulary.Key(column.Name.Split('(', '[')[0]);

    /// <summary>The seconds since midnight.</summary>
    private double? Unpack(double clock)
    {
        var digits = _packed == 1 ? clock * 100 : clock;
        var (hours, minutes, seconds) = _packed == 0
            ? (clock, 0, 0)
            : (Math.Floor(digits / 10_000), Math.Floor(digits / 100) % 100, digits % 100);
        return hours is >= 0 and <= 24 && minutes < 60 && seconds < 60 ? Math.Round((hours * 3600) + (minutes * 60) + seconds) : null;
    }

    private Column? Take(string names, int least, int most, bool mayBeFraction = false)
    {
        var part = _unused.Find(column => names.Split(' ').Contains(KeyOf(column))
            && NumbersOf(column).All(number => number >= least && number <= most && (mayBeFraction || double.IsInteger(number))));
        _unused.RemoveAll(column => column == part);
        return part;
    }
}
