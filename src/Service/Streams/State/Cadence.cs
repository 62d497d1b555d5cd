namespace IdkS.Service.Streams.State;

/// <summary>Learns how long a stream may pause, from its longest pauses of the last fortnight.</summary>
/// <remarks>
/// A pause that recurs at one time of day is kept once. So nights, weekends and an outage take the top three places at most, and the
/// fourth says how the device reports. Each of the longer ones excuses only a pause that starts at its own time of day.
/// </remarks>
internal sealed class Cadence
{
    private const int Kept = 6;
    private const int UsualRank = 4;
    private const int LeastPauses = 20;

    // In seconds.
    private const double Minute = 60;
    private const double Hour = 3600;
    private const double Day = 24 * Hour;
    private const double Memory = 15 * Day;

    /// <summary>Longest first.</summary>
    public List<Pause> Longest { get; set; } = [];

    /// <summary>How many there have been, up to the number that it takes to judge.</summary>
    public int Pauses { get; set; }

    public DateTime? FirstReceivedAt { get; set; }

    /// <summary>The latest time that the device has given.</summary>
    public DateTime? LastTakenAt { get; set; }

    /// <summary>Takes an event. Its pause is the longer of the hub's and the device's: either can be hidden by a backlog.</summary>
    public void Learn(DateTime? receivedBefore, DateTime receivedAt, DateTime? takenAt)
    {
        takenAt = takenAt?.Year > 2000 && takenAt - receivedAt < TimeSpan.FromDays(1) ? takenAt : null;
        var (byHub, byDevice) = (Pause.Between(receivedBefore, receivedAt), Pause.Between(LastTakenAt, takenAt));
        FirstReceivedAt ??= receivedAt;
        LastTakenAt = takenAt is null || LastTakenAt > takenAt ? LastTakenAt : takenAt;
        if ((byDevice.Seconds > byHub.Seconds ? byDevice : byHub) is { Seconds: > 0 } pause)
        {
            Pauses = Math.Min(LeastPauses, Pauses + 1);
            Keep(pause);
        }
    }

    /// <returns>The seconds that a pause from this time may last, or null while too little is known.</returns>
    public double? Patience(DateTime lastReceivedAt)
    {
        if (Pauses < LeastPauses)
        {
            return null;
        }

        // Five usual pauses are long for a slow device. A fast one is given longer, since networks have their hiccups.
        var usual = Longest[Math.Min(UsualRank, Longest.Count) - 1].Seconds;
        var now = Pause.Between(lastReceivedAt, lastReceivedAt);
        var habit = Longest.Find(pause => !pause.IsForgottenBy(now) && pause.RecursAs(now)).Seconds;
        var patience = Math.Max(Math.Max(5 * usual, 2 * habit), Math.Clamp(100 * usual, Minute, 15 * Minute));

        // A recording that came in one burst says nothing of when more will come.
        var isLive = (lastReceivedAt - FirstReceivedAt)?.TotalSeconds >= Minute || (lastReceivedAt - LastTakenAt)?.TotalSeconds < patience;
        return isLive ? patience : null;
    }

    private void Keep(Pause pause)
    {
        if (PlaceFor(pause) is { } place)
        {
            Longest.RemoveRange(place, Math.Min(1, Longest.Count - place));
            Longest.Insert(Longest.Count(longer => longer.Seconds >= pause.Seconds), pause);
        }
    }

    /// <summary>That of its like on an earlier day, or a free one, or that of a forgotten pause, or of a shorter.</summary>
    private int? PlaceFor(Pause pause)
    {
        int? forgotten = null;
        for (var i = 0; i < Longest.Count; i++)
        {
            if (Longest[i].Seconds / pause.Seconds is > 0.5 and < 2 && Longest[i].RecursAs(pause))
            {
                return i;
            }

            forgotten = Longest[i].IsForgottenBy(pause) ? i : forgotten;
        }

        return Longest.Count < Kept ? Longest.Count : forgotten ?? (pause.Seconds > Longest[^1].Seconds ? Kept - 1 : null);
    }

    /// <param name="At">When it began, in seconds since 1970.</param>
    internal readonly record struct Pause(long At, double Seconds)
    {
        public static Pause Between(DateTime? start, DateTime? end) => start is null || end is null
            ? default
            : new((long)(start.Value - DateTime.UnixEpoch).TotalSeconds, Math.Round((end.Value - start.Value).TotalSeconds, 3));

        public bool IsForgottenBy(Pause later) => later.At - At > Memory;

        /// <summary>Whether another began on a later day at much the same time, give or take daylight saving.</summary>
        public bool RecursAs(Pause later) =>
            later.At - At > Day / 2 && Math.Abs(Math.IEEERemainder(later.At - At, Day)) <= Math.Clamp(Seconds / 4, 1.25 * Hour, 3 * Hour);
    }
}
