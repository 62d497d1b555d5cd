using IdkS.Departures;
using IdkS.Signals;
using IdkS.State;
using static IdkS.Legacy.Layouts;

namespace IdkS.Legacy;

/// <summary>Writes what formats 2 to 4 knew of one feature in today's format. Format 4 added relations and faults that end.</summary>
internal static class SensorUpgrade
{
    private const int SignalsBeforeWaits = 11, Waits = 2, Relations = 2, Modes = 4;

    /// <summary>A fault's phases today.</summary>
    private const int NoFault = 0, Adapted = 1, Open = 2;

    /// <summary>Evidence that keeps a known fault from being told again.</summary>
    private const double Told = 4;

    /// <returns>Whether the feature has a fault that is open.</returns>
    public static bool Copy(ref StateReader old, StateWriter today, long readings, bool isCounter)
    {
        today.Values(Pass(ref old, Layouts.Meaning));
        CopySignals(ref old, today);
        CopyRoutines(ref old, today);
        if (old.Version < 4)
        {
            CopyFamiliarJumps(ref old, today);
            CopyUnsettled(ref old, today, readings);
            today.Values<byte>(new byte[Aftermath.Length]);
            return false;
        }

        today.Values(Pass(ref old, Mode, Modes));
        var isOpen = CopyFault(ref old, today, readings, isCounter);
        today.Values(Pass(ref old, Aftermath));
        return isOpen;
    }

    private static void CopySignals(ref StateReader old, StateWriter today)
    {
        var hasRelations = old.Version > 3;
        if (hasRelations)
        {
            today.Values(PassBars(ref old, SignalsBeforeWaits + Waits + Relations));
        }
        else
        {
            JoinBars(ref old, today);
        }

        var course = PassCourse(ref old);
        var (open, pending) = (Pass(ref old, ScheduleHour).ToArray(), Pass(ref old, ScheduleHour).ToArray());
        var week = PassWeek(ref old);
        var falls = Pass(ref old, "d");

        today.Values(course);
        if (hasRelations)
        {
            today.Values(Pass(ref old, "ddc"));
        }
        else
        {
            PassBars(ref old, Waits);
            today.Values([Interval.Empty.Low, Interval.Empty.High]);
            today.Count(0);
        }

        // Each open hour now says whether it had a fault.
        today.Values<byte>([.. open, 0, .. pending, 0]);
        today.Values(week);
        today.Values(falls);
        today.Values(hasRelations ? Pass(ref old, "d") : new byte[sizeof(double)]);
        today.Values(Pass(ref old, "cc"));
    }

    /// <summary>The waits had bars of their own, which followed the feature's course and counted every reading.</summary>
    private static void JoinBars(ref StateReader old, StateWriter today)
    {
        Pass(ref old, "cc");
        var peaks = Pass(ref old, "f", SignalsBeforeWaits);
        var fences = PassFences(ref old, SignalsBeforeWaits);

        var ahead = old;
        PassCourse(ref ahead);
        Pass(ref ahead, ScheduleHour, 2);
        PassWeek(ref ahead);
        Pass(ref ahead, "d");

        today.Values(Pass(ref ahead, "cc"));
        today.Values(peaks);
        today.Values(Pass(ref ahead, "f", Waits));
        today.Values([-1f, -1f]);
        today.Values(fences);
        today.Values(PassFences(ref ahead, Waits));
        today.Values<byte>(new byte[2 * Relations]);
    }

    /// <summary>Before format 4, the stream's signals had the numbers that relations have now.</summary>
    private static void CopyRoutines(ref StateReader old, StateWriter today)
    {
        for (var left = today.Length(old.Length(0)); left > 0; left--)
        {
            var signal = old.Count(0, byte.MaxValue);
            today.Count(signal + (old.Version < 4 && signal >= SignalsBeforeWaits + Waits ? Relations : 0));
            today.Values(Pass(ref old, Routine[1..]));
        }
    }

    /// <summary>Each familiar jump was the way back from a level that had been held once.</summary>
    private static void CopyFamiliarJumps(ref StateReader old, StateWriter today)
    {
        for (var left = Modes; left > 0; left--)
        {
            var (to, from) = (old.Finite(), old.Finite());
            today.Values([from, to, 1]);
            today.Values<byte>([1, 0]);
        }

        Pass(ref old, "c");
    }

    /// <summary>A fault was known only by the readings until which it was no news.</summary>
    private static void CopyUnsettled(ref StateReader old, StateWriter today, long readings)
    {
        today.Values(Pass(ref old, HoldOff));
        Pass(ref old, "cc");
        var (isUnsettled, isUnwell) = (old.Count(0, long.MaxValue) > readings, old.Count(0, long.MaxValue) > readings);
        Array.ForEach<long>([isUnsettled ? Adapted : NoFault, 0, 0, 0, 0, 0, 0], today.Count);
        today.Values([0, 0, isUnsettled ? Told : 0, isUnsettled && isUnwell ? Told : 0, 0, 0]);
        today.Length(0);
    }

    /// <summary>A fault knew its first move, which becomes a departure. Any other gets one with its next evidence.</summary>
    private static bool CopyFault(ref StateReader old, StateWriter today, long readings, bool isCounter)
    {
        today.Values(Pass(ref old, HoldOff));
        var (phase, began) = (Math.Min(old.Count(0, 3), Open), old.Count(0, readings));
        Array.ForEach([phase, began, began, readings - began], today.Count);
        today.Values(Pass(ref old, "ccc"));
        Span<double> numbers = stackalloc double[6];
        old.Numbers(numbers);
        today.Numbers(numbers);
        var (expected, move) = (numbers[0], numbers[5]);
        if (today.Length(phase == Open && move != 0 ? 1 : 0) == 1)
        {
            new Departure(isCounter ? Quantity.Rate : Quantity.Value, began, expected, move, Math.Abs(move)).Exchange(ref today);
        }

        return phase == Open;
    }
}
