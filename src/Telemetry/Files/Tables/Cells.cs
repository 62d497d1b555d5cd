using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>What a cell can be, judged on its own.</summary>
internal static partial class Cells
{
    /// <summary>Common units, matched in any case.</summary>
    public const string Unit =
        @"(%(rh)?|‰|°[cf]?|deg ?[cf]?|[µμumcdhkg]?(m|g|l|s|v|a|w|wh|va|hz|pa|bar|n|j|b)[23²³]?(/(s|h|min|l|m)[23²³]?)?"
        + "|[mkg]?(varh?|ah|bps|Ω|ohm)|[kmgt]ib(/s)?|t(wh?|b)|ns|hour|day|week|[mb]il"
        + "|[cfk]|h|min|sec|rpm|psi|pp[mb]|db[am]?|lu?x|mph|lbs?|ft)";

    public static bool IsValue(string cell) => CellNumbers.IsNumber(cell) || IsTime(cell);

    public static bool IsTime(string cell) => CellTimes.IsDate(cell) || CellTimes.TimeOfDay(cell) is not null;

    /// <summary>Empty, or one of the ways in which loggers, historians and spreadsheets say "no value".</summary>
    public static bool IsMissing(string cell) => cell.Length == 0 || (!char.IsAsciiDigit(cell[0]) && NoValue.IsMatch(cell));

    /// <summary>Whether a row below the names gives their units.</summary>
    public static bool AreUnits(TableRow row) =>
        row.Cells.Count(cell => cell.Length > 0 && (IsMissing(cell) || UnitCell.IsMatch(cell))) * 2 >= row.Filled;

    /// <summary>Whether a row near the names gives their types.</summary>
    public static bool AreTypes(TableRow row) =>
        row.Cells.Any(TypeCell.IsMatch) && row.Cells.Count(cell => TypeCell.IsMatch(cell) || TypeOrName.IsMatch(cell)) * 2 > row.Filled;

    public static bool IsTotal(string cell) => Total.IsMatch(cell);

    [GeneratedRegex(
        @"^([-–—?.*]+|[+-]?(nan|inf|infinity|∞)|<?n/?a>?|n\.a\.|nat|null|nil|none|\\n|missing|bad|err(or)?|ovf|#[a-z/0]+[!?]?|#+"
        + "|un(available|known|defined)|no[ _](data|value|sample|reading)|not[ _](available|connected)|offline|invalid"
        + "|bad input|(i/o )?timeout|(comm|calc) fail(ed)?|pt created|shutdown|intf shut|scan off)$",
        RegexOptions.IgnoreCase,
        "")]
    private static partial Regex NoValue { get; }

    [GeneratedRegex($@"^({Unit}|\[.*\]|\(.*\)|units?|utc|ts|rn|volts|deg[a-z]|avg|smp|.*(yyyy|hh:?mm).*)$", RegexOptions.IgnoreCase, "")]
    private static partial Regex UnitCell { get; }

    [GeneratedRegex(
        @"^(analog(ue)?|digital|discrete|u?(int(eger)?|long|short|float|double|real|dint|word)\d*|decimal|number|numeric|bool(ean)?"
        + @"|string|text|(var)?char.*|object|datetime64.*|datetime:.*|\d+[dn])$",
        RegexOptions.IgnoreCase,
        "")]
    private static partial Regex TypeCell { get; }

    [GeneratedRegex(@"^(counter|status|state|date|time|datetime|timestamp|\d+s)$", RegexOptions.IgnoreCase, "")]
    private static partial Regex TypeOrName { get; }

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|average|avg|mean|min(imum)?|max(imum)?):?$", RegexOptions.IgnoreCase, "")]
    private static partial Regex Total { get; }
}
