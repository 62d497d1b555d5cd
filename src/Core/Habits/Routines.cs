using System.Numerics;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Habits;

/// <summary>Remembers at what times of day signals went far, so that what happens every day or every week is no alarm.</summary>
/// <remarks>It counts days, not readings, so it works at any reporting rate.</remarks>
internal sealed class Routines
{
    private const int Capacity = 64;
    private const int Day = 24 * 60;

    // Minutes: daylight saving, and a little more.
    private const int Tolerance = 65;

    private const int Today = 1;
    private const int LastWeek = 0b1111_1110;
    private const int SameWeekday = (1 << 7) | (1 << 14);

    private Routine[] _routines = [];

    /// <summary>Learns that a signal reached some size at a time.</summary>
    /// <returns>Whether it has done so at about that time on two days of the last week, or on this weekday lately.</returns>
    public bool Explain(Signal signal, double size, long time)
    {
        var minute = time / 60_000;
        var (explained, known) = (false, false);
        foreach (ref var routine in _routines.AsSpan())
        {
            var later = (minute - routine.Minute + (Day / 2)) / Day;
            if (routine.Signal == (int)signal && later is >= 0 and < 16 && Math.Abs(minute - routine.Minute - (later * Day)) is var off && (off <= Tune.Tol || Math.Abs(off - 60) <= Tune.TolDst)
                && ((size <= Tune.RoutineSize * routine.Size && size >= Tune.RoutineLeast * routine.Size) || (later == 0 && routine.Days == Today)))
            {
                var days = (routine.Days << (int)later) & ushort.MaxValue;
                explained |= BitOperations.PopCount((uint)days & LastWeek) >= Tune.RoutineDays || (BitOperations.PopCount((uint)days & SameWeekday) >= Tune.RoutineWeek && (off <= Tune.TolW || Math.Abs(off - 60) <= Tune.TolDst));
                routine = routine with { Minute = later == 0 ? routine.Minute : minute, Days = days | Today, Size = later == 0 ? Math.Max(size, routine.Size) : Math.Max(size, Tune.RoutineFade * routine.Size) };
                known = true;
            }
        }

        if (!known)
        {
            Add(new() { Signal = (int)signal, Minute = minute, Days = Today, Size = size });
        }

        return explained;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var count = _routines.Length;
        state.Count(ref count, Capacity);
        Array.Resize(ref _routines, count);
        foreach (ref var routine in _routines.AsSpan())
        {
            state.Count(ref routine.Signal, byte.MaxValue);
            state.Count(ref routine.Minute);
            state.Count(ref routine.Days, ushort.MaxValue);
            state.Number(ref routine.Size);
        }
    }

    // It takes the place of one that has lapsed, or of the oldest, where each day on which one was seen makes it a day younger.
    private void Add(Routine routine)
    {
        var stalest = _routines.Index().DefaultIfEmpty((-1, routine)).MinBy(old => old.Item2.Minute + (Day * BitOperations.PopCount((uint)old.Item2.Days)));
        if (_routines.Length == Capacity || routine.Minute - stalest.Item2.Minute > 15 * Day)
        {
            _routines[stalest.Item1] = routine;
        }
        else
        {
            _routines = [.. _routines, routine];
        }
    }

    private struct Routine
    {
        public int Signal;
        public long Minute;

        // A bit for each day on which it was seen, counted back from the latest.
        public int Days;
        public double Size;
    }
}
