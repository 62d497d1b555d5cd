using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Tables;

/// <summary>
/// A number as a person or a spreadsheet wrote it, read with each of the two decimal marks. Only <c>1,234</c> and <c>1.234</c> allow
/// both.
/// </summary>
internal readonly record struct WrittenNumber(double? WithPoint, double? WithComma, string Unit = "")
{
    public bool IsAmbiguous => WithPoint is not null && WithComma is not null && WithPoint != WithComma;

    /// <summary>The mark that this number proves.</summary>
    public DecimalMark? Mark => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };
}

/// <summary>Reads the numbers in cells.</summary>
internal static partial class CellNumbers
{
    private const int Longest = 400;

    private static readonly NumberFormatInfo PointFormat = NumberFormatInfo.InvariantInfo;
    private static readonly NumberFormatInfo CommaFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static bool IsNumber(string cell) => Parse(cell) is not (null, null, _);

    /// <summary>Digits around either decimal mark. It is asked of every text, so words are turned away first.</summary>
    public static bool IsFraction(string cell) =>
        cell is [<= '9', ..] && ParsePlain(cell.Replace(',', '.'), DecimalMark.Point) is { } number && !double.IsInteger(number);

    /// <summary>The usual case, and the quick one: digits and the expected mark.</summary>
    public static double? ParsePlain(string cell, DecimalMark mark) =>
        IsShort(cell, mark == DecimalMark.Point ? '.' : ',', out var number)
        || (double.TryParse(cell, NumberStyles.Float, mark == DecimalMark.Point ? PointFormat : CommaFormat, out number)
            && double.IsFinite(number))
            ? number
            : null;

    public static WrittenNumber Parse(string cell)
    {
        // Only before three digits may a point group thousands.
        if (IsShort(cell, '.', out var plain) && cell is not ([.., '.', _, _, _] or [.., '.']))
        {
            return new(plain, cell.Contains('.') ? null : plain);
        }

        if (bool.TryParse(cell, out var truth))
        {
            return new(truth ? 1 : 0, truth ? 1 : 0);
        }

        // Full-width digits and no-break spaces become plain ones.
        var typed = cell.Length > Longest ? "" : Messages.Composed(cell, NormalizationForm.FormKC).Replace('\u2212', '-');
        if (Decorated.Match(typed) is not { Success: true } match)
        {
            return new(null, null);
        }

        var (digits, sign) = (match.Groups["digits"].Value, match.Groups["minus"].Success ? -1 : 1);
        return new(
            sign * (ParsePlain(digits, DecimalMark.Point) ?? Ungroup(GroupedBeforePoint, digits, DecimalMark.Point)),
            sign * (ParsePlain(digits, DecimalMark.Comma) ?? Ungroup(GroupedBeforeComma, digits, DecimalMark.Comma)),
            match.Groups["unit"].Value);
    }

    private static bool IsShort(string cell, char mark, out double number) =>
        NumberText.ReadShortDecimal(cell.AsSpan(), mark, out number) == cell.Length && cell.Length > 0;

    private static double? Ungroup(Regex grouped, string digits, DecimalMark mark) =>
        grouped.Match(digits) is { Success: true } match
            ? ParsePlain(digits.Replace(match.Groups["gap"].Value, "", StringComparison.Ordinal), mark)
            : null;

    /// <summary>A minus before, after or as brackets, and a currency or a unit.</summary>
    [GeneratedRegex(
        $@"^((?<minus>-)|\+|(?<minus>\((?=.*\)$)))?((?<unit>\p{{Sc}}) ?)?(?<minus>-)?"
        + @"(?<digits>[.,]?[0-9]([0-9.,'’ ]*[0-9])?\.?(e[+-]?[0-9]+)?)"
        + $@"(?<minus>-)?( ?(?<unit>\p{{Sc}}|{Cells.Unit}))?\)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        "")]
    private static partial Regex Decorated { get; }

    [GeneratedRegex(@"^[1-9]\d{0,2}(?<gap>[,'’ ])(\d{2,3}\k<gap>)*\d{3}(\.\d+)?$")]
    private static partial Regex GroupedBeforePoint { get; }

    [GeneratedRegex(@"^[1-9]\d{0,2}(?<gap>[.'’ ])(\d{3}\k<gap>)*\d{3}(,\d+)?$")]
    private static partial Regex GroupedBeforeComma { get; }
}
