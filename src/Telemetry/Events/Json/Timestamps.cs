using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace IdkS.Telemetry.Json;

/// <summary>Reads a device's time as UTC. What is not clearly a time is null, and never an error.</summary>
internal static partial class Timestamps
{
    /// <summary>In 1978. A smaller number counts from some start of the device's own; SenML draws the same line.</summary>
    private const double EarliestSeconds = 1 << 28;

    /// <summary>In 2200. It keeps seconds apart from milliseconds, microseconds and nanoseconds.</summary>
    private const double LatestSeconds = 7_258_118_400;

    /// <summary>Earlier years mean "not set", and Table storage refuses them.</summary>
    private const int EarliestYear = 1601;

    private const int Longest = 80;

    /// <summary>The end of a time of day.</summary>
    private const string Clock = @":\d\d([.,]\d+)?( ?[AaPp][Mm])?";

    private const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;

    private static readonly string[] OtherFormats =
    [
        "yyyyMMdd'T'HHmmss.FFFFFFFK", "yyyyMMddHHmmssK", "yyyyMMdd HHmmss", "yyyyMMdd:HHmm", "yyyyMMdd",
        "ddd MMM d HH:mm:ss yyyy", "ddd MMM  d HH:mm:ss yyyy",
    ];

    /// <summary>Reads Unix seconds, milliseconds, microseconds or nanoseconds, to the microsecond.</summary>
    public static DateTimeOffset? FromNumber(double number)
    {
        for (var perSecond = 1d; perSecond <= 1e9; perSecond *= 1000)
        {
            if (number / perSecond is >= EarliestSeconds and < LatestSeconds)
            {
                return DateTimeOffset.UnixEpoch.AddTicks((long)Math.Round(number * (1e6 / perSecond)) * TimeSpan.TicksPerMicrosecond);
            }
        }

        return null;
    }

    public static DateTimeOffset? Parse(ReadOnlySpan<byte> text) =>
        ParseUtc(text) ?? (text.Length <= Longest ? Parse(Texts.Decode(text)) : null);

    /// <summary>Reads every spelling in which the day and the month cannot be confused.</summary>
    public static DateTimeOffset? Parse(string? text)
    {
        if (text is not { Length: <= Longest })
        {
            return null;
        }

        Span<byte> ascii = stackalloc byte[text.Length];
        if (Ascii.FromUtf16(text, ascii, out _) == OperationStatus.Done && ParseUtc(ascii) is { } usual)
        {
            return usual;
        }

        if (Epoch.Match(text) is { Success: true } epoch
            && FromNumber(double.Parse(epoch.Groups["number"].ValueSpan, CultureInfo.InvariantCulture)) is { } counted)
        {
            return counted;
        }

        return ParseWritten(text) is { Year: >= EarliestYear } time ? time : null;
    }

    /// <summary>Whether a written time says for itself which zone it is in.</summary>
    public static bool StatesZone(string text) => OffsetAfterClock.IsMatch(text) || NameAfterClock.IsMatch(text);

    /// <summary>An offset outranks a zone's name. With only a name, and that unknown, the time cannot be told.</summary>
    private static DateTimeOffset? ParseWritten(string text)
    {
        var name = NameAfterClock.Match(text);
        var bare = Remark.Replace(name.Success ? text.Remove(name.Index, name.Length) : text, "");
        if (!(WholeDate.IsMatch(bare) && DateTimeOffset.TryParse(bare, CultureInfo.InvariantCulture, AsUtc, out var time))
            && !DateTimeOffset.TryParseExact(bare, OtherFormats, CultureInfo.InvariantCulture, AsUtc, out time))
        {
            return null;
        }

        return !name.Success || OffsetAfterClock.IsMatch(bare) ? time
            : TimeZones.Named(name.Groups["name"].Value) is { } zone ? TimeZones.ToUtc(time.DateTime, zone)
            : null;
    }

    /// <summary>A number in quotes, or the <c>/Date(…)/</c> of older .NET serialisers.</summary>
    [GeneratedRegex(@"^(/Date\()?(?<number>[0-9]{9,19}(\.[0-9]+)?)(([+-][0-9]{4})?\)/)?\z")]
    private static partial Regex Epoch { get; }

    /// <summary>The year comes first or the month has a name. The parser would take whatever is missing from today's date.</summary>
    [GeneratedRegex(@"^\d{4}[-/.]\d\d?[-/.]\d|\b(\d\d?[ -]\p{L}{3,9}[ -]\d\d|\p{L}{3,9} +\d\d?,? (\d\d:\d\d:\d\d )?\d{4})")]
    private static partial Regex WholeDate { get; }

    [GeneratedRegex(@" ?(UTC|GMT)| ?\([^)]*\)$|\[[^\]]*\]$")]
    private static partial Regex Remark { get; }

    [GeneratedRegex($@"{Clock} ?(Z|[+-]\d)", RegexOptions.ExplicitCapture)]
    private static partial Regex OffsetAfterClock { get; }

    [GeneratedRegex(
        $@"(?<={Clock}( ?[+-]\d\d:?\d\d)?) ?(?<open>[(\[])?(?<name>{TimeZones.Place}|[A-Z]{{3,5}}\b)(?(open)[)\]])",
        RegexOptions.ExplicitCapture)]
    private static partial Regex NameAfterClock { get; }

    /// <summary>The usual spelling, read without the cost of the general parser: <c>2026-01-05T10:00:00[.fraction][Z]</c>.</summary>
    private static DateTimeOffset? ParseUtc(ReadOnlySpan<byte> text)
    {
        text = text is [.. var zoneless, (byte)'Z'] ? zoneless : text;
        if (text is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _, (byte)'T' or (byte)' ', .. var clock]
            || clock is not [_, _, (byte)':', _, _, (byte)':', _, _, .. var rest]
            || rest is not ([] or [(byte)'.', _, ..]))
        {
            return null;
        }

        var (year, month, day) = ((Pair(text, 0) * 100) + Pair(text, 2), Pair(text, 5), Pair(text, 8));
        var (hour, minute, second) = (Pair(clock, 0), Pair(clock, 3), Pair(clock, 6));
        if (year is < EarliestYear or > 9999 || month is < 1 or > 12 || day < 1 || (day > 28 && day > DateTime.DaysInMonth(year, month))
            || hour > 23 || minute > 59 || second > 59)
        {
            return null;
        }

        var ticks = new DateTime(year, month, day, hour, minute, second).Ticks;
        for (var (i, unit) = (1, TimeSpan.TicksPerSecond / 10); i < rest.Length; i++, unit /= 10)
        {
            if (!char.IsAsciiDigit((char)rest[i]))
            {
                return null;
            }

            ticks += (rest[i] - '0') * unit;
        }

        return new DateTimeOffset(ticks, TimeSpan.Zero);
    }

    /// <summary>Two digits, or else a number too large for any part of a date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pair(ReadOnlySpan<byte> text, int at) =>
        (text[at] - '0', text[at + 1] - '0') is ( >= 0 and <= 9 and var tens, >= 0 and <= 9 and var ones) ? (tens * 10) + ones : 10_000;
}
