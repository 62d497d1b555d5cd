using IdkS.State;

namespace IdkS.Time;

/// <summary>The rule for silence: it learns how long a stream may pause, from its longest pauses of the last fortnight.</summary>
/// <remarks>
/// A pause that recurs at one time of day is kept once. So nights, weekends and an outage take the top three places at most, and the
/// fourth says how the device reports. Each of the longer ones excuses only a pause that starts at its own time of day.
/// Its properties are a stored format.
/// </remarks>
internal sealed class Cadence
{
    private const int Kept = 6;
    private const int UsualRank = 4;
    private const int LeastPauses = 20;

    // In seconds.
    private const double Minute = 60;
    private const double Hour = 3600;
    private const long Day = 24 * 3600;
    private const double Memory = 15 * Day;

    /// <summary>Five usual pauses are long for a slow device.</summary>
    private const double UsualPauses = 5;

    /// <summary>A fast device is given more of them, from a minute up to a quarter of an hour, since networks have their hiccups.</summary>
    private const double FastPauses = 100, LeastHiccup = Minute, LongestHiccup = 15 * Minute;

    /// <summary>A pause at its habitual time may be this many times as long as before.</summary>
    private const double HabitMargin = 2;

    /// <summary>Longest first.</summary>
    public List<Pause> Longest { get; set; } = new(Kept);

    /// <summary>How many there have been, up to the number that it takes to judge.</summary>
    public int Pauses { get; set; }

    public DateTime? FirstReceivedAt { get; set; }

    /// <summary>The latest time that the device has given.</summary>
    public DateTime? LastTakenAt { get; set; }

    /// <summary>Takes an event. Its pause is the longer of the hub's and the device's: either can be hidden by a backlog.</summary>
    public void Learn(DateTime? receivedBefore, DateTime? receivedAt, DateTime? takenAt)
    {
        takenAt = takenAt?.Year > 2000 && !(takenAt - receivedAt >= TimeSpan.FromDays(1)) ? takenAt : null;
        var (byHub, byDevice) = (Pause.Between(receivedBefore, receivedAt), Pause.Between(LastTakenAt, takenAt));
        FirstReceivedAt ??= receivedAt;
        LastTakenAt = takenAt is null || LastTakenAt > takenAt ? LastTakenAt : takenAt;
        if ((byDevice.Seconds > byHub.Seconds ? byDevice : byHub) is { Seconds: > 0 } pause)
        {
            Pauses = Math.Min(LeastPauses, Pauses + 1);
            Keep(pause);
        }
    }

    /// <returns>The seconds that a pause from some time may last, or null while too little is known.</returns>
    public double? Allowed(DateTime? start)
    {
        if (Pauses < LeastPauses || Longest.Count == 0 || start is null)
        {
            return null;
        }

        var (usual, now, habit) = (Longest[Math.Min(UsualRank, Longest.Count) - 1].Seconds, Pause.Between(start, start), 0.0);
        foreach (var pause in Longest)
        {
            habit = pause.Seconds > habit && !pause.IsForgottenBy(now) && pause.RecursAs(now) ? pause.Seconds : habit;
        }

        return Math.Max(Math.Max(UsualPauses * usual, HabitMargin * habit), Math.Clamp(FastPauses * usual, LeastHiccup, LongestHiccup));
    }

    /// <summary>The same for a watch, which waits for the next event. A recording that came in one burst promises none.</summary>
    public double? Patience(DateTime lastReceivedAt) => Allowed(lastReceivedAt) is { } allowed
        && ((lastReceivedAt - FirstReceivedAt)?.TotalSeconds >= Minute || (lastReceivedAt - LastTakenAt)?.TotalSeconds < allowed)
            ? allowed
            : null;

    /// <summary>Exchanges what is learnt from a device's own times.</summary>
    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var (pauses, ticks) = (Pauses, LastTakenAt?.Ticks ?? 0);
        state.Capped(ref pauses, LeastPauses);
        state.Count(ref ticks, DateTime.MaxValue.Ticks);
        (Pauses, LastTakenAt) = (pauses, ticks == 0 ? null : new(ticks, DateTimeKind.Utc));
        for (int index = 0, count = state.Length(Longest.Count); index < count; index++)
        {
            var (at, seconds) = Longest.ItemOrNew(index);
            state.Count(ref at);
            state.Number(ref seconds);
            Longest[index] = new(at, seconds);
        }
    }

    private void Keep(Pause pause)
    {
        if (PlaceFor(pause) is not { } place)
        {
            return;
        }

        Longest.RemoveRange(place, Math.Min(1, Longest.Count - place));
        var rank = 0;
        while (rank < Longest.Count && Longest[rank].Seconds >= pause.Seconds)
        {
            rank++;
        }

        Longest.Insert(rank, pause);
    }

    /// <summary>That of its like on an earlier day, or a free one, or that of a forgotten pause, or of a shorter.</summary>
    private int? PlaceFor(Pause pause)
    {
        int? forgotten = null;
        for (var i = 0; i < Longest.Count; i++)
        {
            if (Longest[i].RecursAs(pause) && Longest[i].Seconds / pause.Seconds is > 1 / HabitMargin and < HabitMargin)
            {
                return i;
            }

            forgotten = Longest[i].IsForgottenBy(pause) ? i : forgotten;
        }

        return Longest.Count < Kept ? Longest.Count : forgotten ?? (pause.Seconds > Longest[^1].Seconds ? Longest.Count - 1 : null);
    }

    /// <param name="At">When it began, in seconds since 1970.</param>
    /// <param name="Seconds">How long it lasted.</param>
    internal readonly record struct Pause(long At, double Seconds)
    {
        public static Pause Between(DateTime? start, DateTime? end) => start is null || end is null
            ? default
            : new((long)(start.Value - DateTime.UnixEpoch).TotalSeconds, Math.Round((end.Value - start.Value).TotalSeconds, 3));

        public bool IsForgottenBy(Pause later) => later.At - At > Memory;

        /// <summary>Whether another began on a later day at much the same time, give or take daylight saving.</summary>
        public bool RecursAs(Pause later) => later.At - At > Day / 2
            && Math.Abs(((later.At - At + (Day / 2)) % Day) - (Day / 2)) <= Math.Clamp(Seconds / 4, 1.25 * Hour, 3 * Hour);
    }
}
