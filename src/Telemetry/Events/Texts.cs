using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace IdkS.Telemetry;

/// <summary>Turns a device's bytes into well-formed text.</summary>
internal static partial class Texts
{
    private static readonly char[] Padding = [' ', '\t', '\r', '\n', '\0', '\u00A0', '\u3000', '\uFEFF'];

    /// <summary>Reads UTF-8, or else Latin-1, in which firmware writes ° and µ. Null if there is only padding.</summary>
    public static string? Decode(ReadOnlySpan<byte> bytes) =>
        Trim(Ascii.IsValid(bytes) || !Utf8.IsValid(bytes) ? Encoding.Latin1.GetString(bytes) : Encoding.UTF8.GetString(bytes));

    /// <summary>Null if there is only padding.</summary>
    public static string? Trim(string? text) =>
        text is [> ' ' and <= '~', .., > ' ' and <= '~'] ? text : text?.Trim(Padding) is { Length: > 0 } trimmed ? trimmed : null;

    /// <summary>Leaves a text just over its limit, so that it is still refused but costs little until then.</summary>
    public static string Cut(string text, int limit) => text.Length > limit ? text[..(limit + 1)] : text;

    /// <summary>Keeps a device's or a file's text from starting a new line, steering a terminal or reordering its neighbours.</summary>
    public static string Printable(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? Unprintable.Replace(text, match => $"\\u{(int)match.Value[0]:x4}") : text;

    /// <summary>The start of a user's text, on one line and in quotes, for a message.</summary>
    public static string Quote(string text)
    {
        const int Longest = 40;
        var start = text.EnumerateRunes().Take(Longest + 1).ToArray();
        return $"'{Printable(string.Concat(start.Take(Longest)))}{(start.Length > Longest ? "…" : "")}'";
    }

    /// <summary>An escape that JSON does not know, as in a Windows path, stays as it is.</summary>
    public static ReadOnlyMemory<byte> Unescape(ReadOnlySpan<byte> text)
    {
        var plain = new byte[text.Length];
        var length = 0;
        while (!text.IsEmpty)
        {
            if (CodeUnit(text) is { } unit)
            {
                var isPair = Rune.TryCreate(unit, CodeUnit(text[6..]) ?? '\0', out var rune);
                length += (isPair || Rune.TryCreate(unit, out rune) ? rune : Rune.ReplacementChar).EncodeToUtf8(plain.AsSpan(length));
                text = text[(isPair ? 12 : 6)..];
            }
            else
            {
                var escape = text is [(byte)'\\', var letter, ..] ? "\"'\\/bfnrt"u8.IndexOf(letter) : -1;
                plain[length++] = escape < 0 ? text[0] : "\"'\\/\b\f\n\r\t"u8[escape];
                text = text[(escape < 0 ? 1 : 2)..];
            }
        }

        return plain.AsMemory(0, length);
    }

    private static char? CodeUnit(ReadOnlySpan<byte> text) =>
        text is [(byte)'\\', (byte)'u', _, _, _, _, ..] && ushort.TryParse(text[2..6], NumberStyles.AllowHexSpecifier, null, out var unit)
            ? (char)unit
            : null;

    [GeneratedRegex(@"[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]")]
    private static partial Regex Unprintable { get; }
}
