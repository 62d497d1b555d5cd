using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures how far a feature is from what it reads at this hour on other days, and on this day of the week.</summary>
/// <remarks>The hours on either side count too, so a schedule may move by one, as it does for daylight saving.</remarks>
internal sealed class Schedule
{
    private const int Day = 24;
    private const int Week = 7 * Day;
    private const long HourLength = 3_600_000;
    private const int LeastDays = 3;

    // For each hour of the week, the range of levels as offsets from the origin, and in how many weeks it has been seen.
    private readonly float[] _ranges = new float[2 * Week];
    private readonly byte[] _weeks = new byte[Week];
    private double _origin;

    // An hour is learnt only when the next is over too, or a fault would soon vouch for itself.
    private (long Hour, Interval Range) _open = (0, Interval.Empty);
    private (long Hour, Interval Range) _pending = (0, Interval.Empty);

    private Interval _daily = Interval.Empty;
    private Interval _weekly = Interval.Empty;
    private double _swing;

    public double Expected => _weeks[_open.Hour % Week] > 0 ? At(_open.Hour).Middle : _daily.Middle;

    public void Measure(double level, long time, double resolution, Panel panel)
    {
        if (time / HourLength != _open.Hour)
        {
            Learn(_pending.Hour, _pending.Range);
            (_pending, _open) = (_open, (time / HourLength, Interval.Empty));
            Summarise();
        }

        _open.Range = _open.Range.With(level);
        if (!_daily.IsEmpty)
        {
            panel.Measure(Signal.OffDay, _daily.Outside(level) / ((Tune.DayW * _daily.Width) + _swing + resolution + 1e-30));
            if (!_weekly.IsEmpty)
            {
                panel.Measure(Signal.OffWeek, _weekly.Outside(level) / ((Tune.DayW * _weekly.Width) + _swing + resolution + 1e-30));
            }
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Exchange(ref state, ref _open);
        Exchange(ref state, ref _pending);
        if (_open.Hour > 0)
        {
            state.Number(ref _origin);
            state.Numbers(_ranges);
            state.Bytes(_weeks);
            Summarise();
        }
    }

    private static void Exchange<T>(ref T state, ref (long Hour, Interval Range) hour)
        where T : IStateFields, allows ref struct
    {
        Span<double> range = [hour.Range.Low, hour.Range.High];
        state.Count(ref hour.Hour);
        state.Numbers(range);
        hour.Range = new(range[0], range[1]);
    }

    private Interval At(long hour)
    {
        var slot = (int)((hour + Week) % Week);
        return _weeks[slot] == 0 ? Interval.Empty : new(_origin + _ranges[2 * slot], _origin + _ranges[(2 * slot) + 1]);
    }

    private Interval Around(long hour) => At(hour - 1).With(At(hour)).With(At(hour + 1));

    private void Learn(long hour, Interval range)
    {
        if (range.IsEmpty)
        {
            return;
        }

        // What an earlier week had beyond this one fades by half, and at once if it was wild.
        var (slot, before) = ((int)(hour % Week), At(hour));
        if (!before.IsEmpty)
        {
            var most = _swing / Tune.DayS;
            range = new(range.Low - Math.Min(most, range.Below(before.Low) * Tune.Fade), range.High + Math.Min(most, range.Above(before.High) * Tune.Fade));
        }

        _origin = _weeks.AsSpan().ContainsAnyExcept((byte)0) ? _origin : Math.Abs(range.Low) < Math.Abs(range.High) ? range.Low : range.High;
        (_ranges[2 * slot], _ranges[(2 * slot) + 1]) = ((float)(range.Low - _origin), (float)(range.High - _origin));
        _weeks[slot] = (byte)Math.Min(byte.MaxValue, _weeks[slot] + 1);
    }

    private void Summarise()
    {
        Span<Interval> days = stackalloc Interval[Week / Day];
        var (daily, known, whole) = (Interval.Empty, 0, 0);
        for (var hour = _open.Hour; hour < _open.Hour + Week; hour += Day)
        {
            (daily, known) = (daily.With(Around(hour)), known + (At(hour).IsEmpty ? 0 : 1));
        }

        for (var day = 0; day < days.Length; day++)
        {
            var (low, high) = (float.MaxValue, float.MinValue);
            for (var slot = day * Day; slot < (day + 1) * Day; slot++)
            {
                (low, high) = _weeks[slot] == 0 ? (low, high) : (float.MinNative(low, _ranges[2 * slot]), float.MaxNative(high, _ranges[(2 * slot) + 1]));
            }

            days[whole] = new(low, high);
            whole += low <= high ? 1 : 0;
        }

        _daily = known >= Tune.LeastDays ? daily : Interval.Empty;
        _weekly = _weeks[_open.Hour % Week] >= Tune.LeastWeeks ? Around(_open.Hour) : Interval.Empty;
        _swing = whole == 0 ? 0 : Tune.DayS * Math.Max(0, Spells.Typical(days[..whole]).Width);
    }
}
