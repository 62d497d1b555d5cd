using IdkS.State;

namespace IdkS.Legacy;

/// <summary>How the parts of a detector were laid out in formats 2 to 4. Each method passes over one, and gives its bytes.</summary>
/// <remarks>A layout has a letter for each field: c for a count, d for a double, f for a float and b for a byte.</remarks>
internal static class Layouts
{
    public const string Clock = "cccdddccc";
    public const string HoldOff = "dccc";
    public const string Aftermath = "cc";
    public const string Mode = "dddcc";
    public const string Routine = "cccd";

    /// <summary>The type, the interpreter, the guess of the type, the error codes, and the last step.</summary>
    public const string Meaning = "c" + "ddddc" + "cdddcccc" + "ddddbbbbccd" + "dd";

    public const string Change = "cc" + "dddddddd" + "dddddddd" + "dd";
    public const string ScheduleHour = "cdd";

    private const int HoursInWeek = 168;

    public static ReadOnlySpan<byte> Pass(ref StateReader old, string layout, int times = 1)
    {
        var start = old.Rest;
        for (; times > 0; times--)
        {
            foreach (var field in layout)
            {
                _ = field == 'c' ? old.Count(0, long.MaxValue) : old.Take(field switch { 'd' => 8, 'f' => 4, _ => 1 }).Length;
            }
        }

        return Since(start, old);
    }

    public static ReadOnlySpan<byte> PassFences(ref StateReader old, int fences)
    {
        var start = old.Rest;
        for (; fences > 0; fences--)
        {
            Pass(ref old, "c");
            Pass(ref old, "fb", old.Length(0));
        }

        return Since(start, old);
    }

    /// <summary>The count of readings, the end of the open block, and each signal's peak and fence.</summary>
    public static ReadOnlySpan<byte> PassBars(ref StateReader old, int signals)
    {
        var start = old.Rest;
        Pass(ref old, "cc");
        Pass(ref old, "f", signals);
        PassFences(ref old, signals);
        return Since(start, old);
    }

    public static ReadOnlySpan<byte> PassRanges(ref StateReader old)
    {
        var start = old.Rest;
        var closed = old.Length(0);
        Pass(ref old, "c");
        Pass(ref old, "dd", closed + 1);
        return Since(start, old);
    }

    /// <summary>A feature's change, its rhythm, and the ranges of its band.</summary>
    public static ReadOnlySpan<byte> PassCourse(ref StateReader old)
    {
        var start = old.Rest;
        Pass(ref old, Change);
        PassRanges(ref old);
        Pass(ref old, "cccc");
        PassRanges(ref old);
        return Since(start, old);
    }

    /// <summary>The week of a schedule, which follows its two open hours.</summary>
    public static ReadOnlySpan<byte> PassWeek(ref StateReader old)
    {
        var start = old.Rest;
        var weeks = old.Count(0, 1);
        Pass(ref old, "dd", weeks);
        Pass(ref old, "ff", weeks * HoursInWeek);
        return Since(start, old);
    }

    public static ReadOnlySpan<byte> Since(ReadOnlySpan<byte> start, scoped in StateReader old) => start[..^old.Rest.Length];
}
