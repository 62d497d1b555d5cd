namespace IdkS.Telemetry.Files.Tables;

/// <summary>Reads the numbers that fill most tables, such as <c>-21.35</c>, several times as fast as the general parser.</summary>
/// <remarks>Up to 15 digits and their power of ten are both exact doubles, so one division rounds just as that parser does.</remarks>
internal static class ShortNumber
{
    private const int MostDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    /// <returns>False unless the cell is a few digits, with perhaps a minus before them and the mark between them.</returns>
    public static bool TryParse(string cell, char mark, out double number, out int decimals)
    {
        (number, decimals) = (0, 0);
        var text = cell.AsSpan(cell is ['-', ..] ? 1 : 0);
        if (text.IsEmpty || text.Length > MostDigits)
        {
            return false;
        }

        var digits = 0L;
        for (var at = 0; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                digits = (10 * digits) + (text[at] - '0');
            }
            else if (text[at] == mark && decimals == 0 && at > 0 && at < text.Length - 1)
            {
                decimals = text.Length - 1 - at;
            }
            else
            {
                return false;
            }
        }

        number = digits / PowersOfTen[decimals] * (text.Length < cell.Length ? -1 : 1);
        return true;
    }
}
