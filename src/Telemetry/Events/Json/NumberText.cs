using System.Buffers.Text;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Json;

/// <summary>Numbers as C, Python, JavaScript and Arduino print them.</summary>
internal static partial class NumberText
{
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>
    /// Reads a minus, digits and a decimal mark from the start, and returns their length, or 0. Up to 15 digits and their power of ten are
    /// both exact, so one division rounds as the general parser does, but sooner.
    /// </summary>
    public static int ReadShortDecimal<T>(ReadOnlySpan<T> text, char mark, out double number)
        where T : IBinaryInteger<T>
    {
        var first = text is [var sign, ..] && int.CreateTruncating(sign) == '-' ? 1 : 0;
        var (whole, point, end) = (0L, -1, first);
        for (; end < text.Length && end - first < ExactDigits; end++)
        {
            var letter = int.CreateTruncating(text[end]);
            if (letter is >= '0' and <= '9')
            {
                whole = (whole * 10) + (letter - '0');
            }
            else if (letter == mark && point < 0 && end > first)
            {
                point = end;
            }
            else
            {
                break;
            }
        }

        number = (first == 1 ? -(double)whole : whole) / PowersOfTen[point < 0 ? 0 : end - point - 1];
        return end > first ? end : 0;
    }

    /// <summary>Reads a word outside quotes: also <c>+1</c>, <c>.5</c>, <c>007</c>, <c>0x1F</c> and <c>NaN</c>.</summary>
    public static bool TryParse(ReadOnlySpan<byte> word, out double number)
    {
        if (word is [(byte)'0', (byte)'x' or (byte)'X', .. var hex]
            && ulong.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out var bits))
        {
            number = bits;
            return true;
        }

        return TryParseDecimal(word, out number);
    }

    /// <summary>Reads a number or Boolean in quotes; NaN if it is other text. <c>1,234</c> is ambiguous, so it is text.</summary>
    public static double FromText(ReadOnlySpan<byte> text)
    {
        if (text is [>= (byte)'A', .., > (byte)' '])
        {
            return FromBoolean(text) ?? double.NaN; // Most texts are words, and need no parser.
        }

        text = text.Trim(" \t\r\n\0"u8);
        if (TryParseDecimal(text, out var number))
        {
            return number;
        }

        return text.Contains((byte)',') && Encoding.Latin1.GetString(text) is var written && DecimalComma.IsMatch(written)
            ? double.Parse(written.Replace(',', '.'), CultureInfo.InvariantCulture)
            : FromBoolean(text) ?? double.NaN;
    }

    public static double? FromBoolean(ReadOnlySpan<byte> word) =>
        Ascii.EqualsIgnoreCase(word, "true"u8) ? 1 : Ascii.EqualsIgnoreCase(word, "false"u8) ? 0 : null;

    /// <summary>Whether the word stands for no value, or for one that is not finite.</summary>
    public static bool MeansNothing(ReadOnlySpan<byte> word) =>
        word.SequenceEqual("null"u8) || Nothing.IsMatch(Encoding.Latin1.GetString(word));

    [GeneratedRegex(
        @"^(null|none|nil|undefined|ovf|[+-]?(inf|[qs]?nan(\(\w*\))?|1\.#(inf|ind|qnan|snan)0*))$",
        RegexOptions.IgnoreCase,
        "")]
    private static partial Regex Nothing { get; }

    [GeneratedRegex(@"^[+-]?(?![1-9][0-9]{0,2},[0-9]{3}$)[0-9]+,[0-9]+\z")]
    private static partial Regex DecimalComma { get; }

    private static bool TryParseDecimal(ReadOnlySpan<byte> text, out double number) =>
        Utf8Parser.TryParse(text, out number, out var length) && length == text.Length;
}
