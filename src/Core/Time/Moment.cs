namespace IdkS.Time;

/// <summary>How a reading follows the ones before it.</summary>
internal enum Order
{
    Next,

    /// <summary>It is next, but after a gap or with the clock set anew, so nothing can be measured from the reading before.</summary>
    Restart,

    /// <summary>It is older than the newest.</summary>
    Late,

    /// <summary>It is the reading before, sent again.</summary>
    Repeat,
}

/// <summary>A reading's place in its stream's time.</summary>
/// <param name="Order">How it follows the readings before.</param>
/// <param name="Time">Milliseconds since 1970, or <see cref="NoTime"/>.</param>
/// <param name="Pause">Seconds for which the stream had sent nothing.</param>
/// <param name="Span">The time since the reading before, for rates. It is 1 at the stream's first pace, and without times.</param>
internal readonly record struct Moment(Order Order, long Time, double Pause, double Span)
{
    public const long NoTime = 0;

    public const long LatestTime = 253_402_300_799_999;

    /// <summary>In seconds. Where a week must pass, a reading without a time counts as a minute.</summary>
    private const double UntimedInterval = 60;

    /// <summary>The seconds by which the reading makes a fault older.</summary>
    public double Elapsed => Time == NoTime ? UntimedInterval : Pause;

    public DateTime? Instant => Time == NoTime ? null : DateTime.UnixEpoch.AddTicks(Time * TimeSpan.TicksPerMillisecond);

    public bool IsInOrder => Order is Order.Next or Order.Restart;
}
