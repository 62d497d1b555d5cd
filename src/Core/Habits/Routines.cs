using System.Numerics;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Habits;

/// <summary>Remembers at what times of day signals went far, so that what happens every day or every week is no alarm.</summary>
/// <remarks>It counts days, not readings, so it works at any reporting rate.</remarks>
internal sealed class Routines
{
    /// <summary>What has happened on this many days of the last week is a daily job.</summary>
    private const int DaysToHabit = 2;

    /// <summary>In minutes. A daily job may start two readings early or late, at the common interval of five.</summary>
    private const int Punctuality = 10;

    private const int Capacity = 64;
    private const int DaysKept = 15;

    // In minutes.
    private const int Day = 24 * 60;

    // Bits of days, counted back from today.
    private const int Today = 1;
    private const int LastWeek = 0b1111_1110;
    private const int SameWeekdays = (1 << 7) | (1 << 14);

    private Routine[] _routines = [];

    /// <summary>Whether a signal did much the same at this time on two days of the last week, or on this weekday in the last two.</summary>
    public bool Explain(Signal signal, double size, long time)
    {
        foreach (var routine in _routines)
        {
            if (routine.DaysBefore(signal, size, time / 60_000) is { } days
                && (BitOperations.PopCount((uint)days & LastWeek) >= DaysToHabit || (days & SameWeekdays) == SameWeekdays))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Learns that a signal reached some size at a time.</summary>
    public void Learn(Signal signal, double size, long time)
    {
        var (minute, known) = (time / 60_000, false);
        foreach (ref var routine in _routines.AsSpan())
        {
            if (routine.DaysBefore(signal, size, minute) is { } days)
            {
                routine.Minute = routine.DaysUntil(minute) == 0 ? routine.Minute : minute;
                (routine.Days, routine.Size, known) = (days | Today, Math.Max(size, routine.Size), true);
            }
        }

        if (!known)
        {
            Add(new() { Signal = (int)signal, Minute = minute, Days = Today, Size = size });
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Array.Resize(ref _routines, state.Length(_routines.Length));
        foreach (ref var routine in _routines.AsSpan())
        {
            state.Count(ref routine.Signal, byte.MaxValue);
            state.Count(ref routine.Minute);
            state.Count(ref routine.Days, ushort.MaxValue);
            state.Number(ref routine.Size);
        }
    }

    // Daylight saving moves a routine by an hour.
    private static bool IsOnTime(long minutesLate) =>
        Math.Abs(minutesLate) <= Punctuality || Math.Abs(Math.Abs(minutesLate) - 60) <= Punctuality / 3;

    // Each day on which a routine was seen keeps it a day longer.
    private static long Freshness(Routine routine) => routine.Minute + (Day * BitOperations.PopCount((uint)routine.Days));

    private void Add(Routine routine)
    {
        var kept = _routines.Where(old => routine.Minute - old.Minute < DaysKept * Day).OrderByDescending(Freshness).Take(Capacity - 1);
        _routines = [.. kept, routine];
    }

    private struct Routine
    {
        public int Signal;
        public long Minute;
        public int Days;
        public double Size;

        public readonly long DaysUntil(long minute) => (minute - Minute + (Day / 2)) / Day;

        /// <returns>The days on which it was seen, counted back from an event. Null unless that is another of its kind.</returns>
        public readonly int? DaysBefore(Signal signal, double size, long minute)
        {
            // An event that is still growing is one event.
            var later = DaysUntil(minute);
            var isAlike = Math.Abs(size - Size) <= Size / 2 || (later == 0 && Days == Today);
            var isDue = later is >= 0 and < DaysKept && IsOnTime(minute - Minute - (later * Day));
            return Signal == (int)signal && isDue && isAlike ? (Days << (int)later) & ((1 << DaysKept) - 1) : null;
        }
    }
}
