using IdkS.State;

namespace IdkS.Time;

/// <summary>Follows a stream's time, through wrong clocks and late or repeated readings.</summary>
internal sealed class Clock
{
    // After this many late or repeated readings in a row, they are the stream's course and no longer exceptions to it.
    private const int Patience = 8;

    // A pause of this many usual intervals is a gap, unless the device pauses so after every few readings.
    private const int LeastGap = 10;

    private const int PaceReadings = 16;
    private const double IntervalChange = 1.25;
    private const long Hour = 3_600_000;

    // A clock that was never set starts in 1970, 1980 or 2000.
    private static readonly long Earliest = new DateTimeOffset(2001, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    private long _now;
    private long _left;
    private long _receivedAt;
    private double _skew;
    private double _interval;
    private double _pace;
    private int _steps;
    private int _exceptions;
    private int _sinceGap;

    /// <summary>The usual seconds between readings lately, or 0 while that is unknown.</summary>
    public double Interval => _interval / 1000;

    /// <summary>Whether a device's time can be believed.</summary>
    public static bool IsPlausible(DateTimeOffset? device, DateTimeOffset? hub) =>
        device?.ToUnixTimeMilliseconds() is { } sent && sent >= Earliest
        && (hub is null || sent <= Math.Max(0, hub.Value.ToUnixTimeMilliseconds()) + (24 * Hour));

    /// <summary>A clock for going over the stored readings again, whose rates are in the same unit.</summary>
    public Clock Rewound() => new() { _interval = _interval, _pace = _pace, _steps = _steps };

    /// <summary>Places a reading by the device's time if that is plausible, and else by the hub's.</summary>
    public Moment Place(DateTimeOffset? device, DateTimeOffset? hub, bool sameValues)
    {
        var (sent, received) = (device?.ToUnixTimeMilliseconds() ?? 0, Math.Max(0, hub?.ToUnixTimeMilliseconds() ?? 0));
        var plausible = IsPlausible(device, hub);
        var (hubPause, skewBefore) = (received - _receivedAt, _skew);
        (_receivedAt, _skew) = (received, plausible && hub is not null ? sent - received : _skew);

        // The hub's time is moved onto the device's, so that one wrong time in an old recording is no leap of years.
        var time = plausible ? sent : hub is null ? Moment.NoTime : (long)Math.Clamp(received + _skew, 0, Moment.LatestTime);
        var (before, moment) = (_now, Place(time, plausible && sameValues));

        // A device whose clock has just been put right or has leapt ahead was not silent: no pause ends after its reading has come.
        var putRight = Math.Abs(_skew) < Hour && Math.Abs(skewBefore) >= Hour;
        var longest = hub is null ? long.MaxValue : Math.Max(hubPause, putRight ? 0 : Math.Max(received - before, (long)_interval));
        return moment with { Order = putRight ? Order.Restart : moment.Order, Pause = Math.Clamp(longest / 1000.0, 0, moment.Pause) };
    }

    public Moment Place(long time, bool sameValues)
    {
        if (time == Moment.NoTime || _now == Moment.NoTime)
        {
            _now = time != Moment.NoTime || _now == Moment.NoTime ? time : Math.Min(Moment.LatestTime, _now + (long)_interval);
            return new(Order.Next, time, 0, SpanOf(0));
        }

        if (time > _now)
        {
            return Advance(time);
        }

        if (time == _now && !sameValues)
        {
            return new(Order.Next, time, 0, SpanOf(0));
        }

        _exceptions = Math.Min(_exceptions + 1, Patience + 1);
        if (_exceptions < Patience)
        {
            return new(time < _now ? Order.Late : Order.Repeat, time, 0, 0);
        }

        var order = _exceptions == Patience && time < _now ? Order.Restart : Order.Next;
        (_left, _now) = (order == Order.Restart ? _now : _left, time);
        return new(order, time, 0, SpanOf(0));
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _now, Moment.LatestTime);
        state.Count(ref _left, Moment.LatestTime);
        state.Count(ref _receivedAt, Moment.LatestTime);
        state.Number(ref _skew);
        state.Number(ref _interval);
        state.Number(ref _pace);
        state.Capped(ref _steps, PaceReadings);
        state.Capped(ref _exceptions, Patience + 1);
        state.Capped(ref _sinceGap, PaceReadings);
        StateReader.Require(_interval is >= 0 and <= Moment.LatestTime && (_pace >= 1 || _steps == 0), "its clock has no pace");
    }

    private Moment Advance(long time)
    {
        // After a backlog, the live readings go on from where they left off. The device was not silent meanwhile.
        var returned = _left > _now && time >= _left && time - _now > 2 * _interval;
        var elapsed = time - _now;
        (_now, _left, _exceptions) = (time, time >= _left ? 0 : _left, 0);

        // Local time skips an hour each spring.
        var skippedAnHour = _interval is > 0 and < Hour / 4 && Math.Abs(elapsed - Hour - _interval) <= _interval / 2;
        var isGap = _interval > 0 && elapsed > LeastGap * _interval;
        var order = returned || skippedAnHour || (isGap && _sinceGap == PaceReadings) ? Order.Restart : Order.Next;
        _sinceGap = isGap ? 0 : Math.Min(PaceReadings, _sinceGap + 1);
        _interval = _interval == 0 ? elapsed : Math.Clamp(elapsed, _interval / IntervalChange, _interval * IntervalChange);
        if (_steps < PaceReadings)
        {
            (_pace, _steps) = (Math.Max(1, _interval), _steps + 1);
        }

        return new(order, time, returned || skippedAnHour ? 0 : elapsed / 1000.0, SpanOf(elapsed));
    }

    // Readings that come in a burst were not measured in one, so they count as a usual interval apart.
    private double SpanOf(long elapsed) => _steps == 0 ? 1 : Math.Max(1, elapsed > _interval / 4 ? elapsed : _interval) / _pace;
}
