using System.Globalization;
using System.Text.RegularExpressions;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>Dates as spreadsheets write them, beyond the spellings that events may use.</summary>
internal static partial class CellTimes
{
    /// <summary>A spreadsheet's day numbers for 1970 and 2100.</summary>
    private const double FirstSerial = 25_569, LastSerial = 73_051;

    public static bool IsDate(string cell) =>
        (Parse(cell, DateOrder.DayFirst) ?? Parse(cell, DateOrder.MonthFirst)) is not null && !CellNumbers.IsNumber(cell);

    public static bool EndsInYear(string cell) => YearLast.IsMatch(cell);

    /// <summary>Of a period, written as two times around a slash, this is the start.</summary>
    public static DateTimeOffset? Parse(string cell, DateOrder order)
    {
        var startsWithYear = cell is [_, >= '0' and <= '9', >= '0' and <= '9', ..];
        if (startsWithYear || YearLast.Match(cell) is not { Success: true, Groups: var parts })
        {
            return Timestamps.Parse(cell)
                ?? (PackedMinute.IsMatch(cell) ? Timestamps.Parse(PackedMinute.Replace(cell, "${day}${clock}00")) : null)
                ?? (cell.Split('/') is [var start, var end] && Timestamps.Parse(end) is not null ? Timestamps.Parse(start) : null);
        }

        var (day, month) = order == DateOrder.DayFirst ? (parts["first"], parts["second"]) : (parts["second"], parts["first"]);
        var year = CultureInfo.InvariantCulture.Calendar.ToFourDigitYear(int.Parse(parts["year"].ValueSpan, CultureInfo.InvariantCulture));
        return Timestamps.Parse($"{year}-{month.Value.PadLeft(2, '0')}-{day.Value.PadLeft(2, '0')} {parts["time"].Value}".TrimEnd());
    }

    public static DateTimeOffset? FromSerial(double days) =>
        days is >= FirstSerial and < LastSerial
            ? DateTimeOffset.UnixEpoch.AddMilliseconds(Math.Round((days - FirstSerial) * TimeSpan.MillisecondsPerDay))
            : null;

    public static TimeSpan? TimeOfDay(string cell)
    {
        var usual = cell.Contains(':') ? cell.Replace(',', '.') : cell.Replace('.', ':');
        return cell is "24:00" or "24:00:00" ? TimeSpan.FromDays(1)
            : Clock.IsMatch(cell) && TimeOnly.TryParse(usual, CultureInfo.InvariantCulture, out var time) ? time.ToTimeSpan()
            : null;
    }

    /// <summary>
    /// The order under which more of the dates exist. If they all do under both, it is a guess: the one that keeps them closer
    /// together, else the American one for dates written the American way.
    /// </summary>
    public static (DateOrder Order, bool IsGuess) FindOrder(string[] cells)
    {
        DateTimeOffset[] Read(DateOrder order) => [.. cells.Select(cell => Parse(cell, order)).OfType<DateTimeOffset>()];
        var (dayFirst, monthFirst) = (Read(DateOrder.DayFirst), Read(DateOrder.MonthFirst));
        if (dayFirst.Length != monthFirst.Length || !cells.Any(EndsInYear) || dayFirst.Length == 0)
        {
            return (dayFirst.Length >= monthFirst.Length ? DateOrder.DayFirst : DateOrder.MonthFirst, false);
        }

        var closer = (dayFirst.Max() - dayFirst.Min()).CompareTo(monthFirst.Max() - monthFirst.Min());
        return Dotted.IsMatch(cells[0]) ? (DateOrder.DayFirst, false)
            : closer > 0 || (closer == 0 && cells.Any(American.IsMatch)) ? (DateOrder.MonthFirst, true)
            : (DateOrder.DayFirst, true);
    }

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[./-])(?<second>[0-9]{1,2})\k<mark>(?<year>[0-9]{4}|[0-9]{2})(,?[ T]+(?<time>.+))?$")]
    private static partial Regex YearLast { get; }

    [GeneratedRegex(@"^(?<day>(19|20)[0-9]{6}):?(?<clock>[0-9]{4})(\.0+)?$")]
    private static partial Regex PackedMinute { get; }

    [GeneratedRegex(@"^\d\d?(:\d\d(:\d\d([.,]\d+)?)?( ?[AaPp][Mm])?|\.\d\d\.\d\d)$")]
    private static partial Regex Clock { get; }

    [GeneratedRegex(@"^(\d/|\d\d/\d/)|[AP]M$")]
    private static partial Regex American { get; }

    /// <summary>Nobody puts the month first between dots.</summary>
    [GeneratedRegex(@"^\d\d?\.")]
    private static partial Regex Dotted { get; }
}
