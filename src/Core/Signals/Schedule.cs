using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures how far a feature is from what it reads at this hour of the week.</summary>
/// <remarks>The hours on either side count too, so a schedule may move by one, as it does for daylight saving.</remarks>
internal sealed class Schedule
{
    /// <summary>An hour's range is widened by this share of a day's swing, since days differ most where they move most.</summary>
    private const double ShareOfSwing = 0.125;

    /// <summary>A feature follows the hours of the day, if they explain all but this share of how it varies. Chance leaves more.</summary>
    private const double MostUnexplained = 0.55;

    private const int Day = 24;
    private const int Week = 7 * Day;
    private const long HourLength = 3_600_000;

    // For each hour of the week, the lowest and highest level as offsets from the origin. Null until an hour is learnt.
    private float[]? _ranges;
    private double _origin;

    // How far the feature moves in a typical day.
    private double _swing;

    // An hour is learnt only when the next is over too, or a fault would soon vouch for itself.
    private Hour _open = new() { Range = Interval.Empty };
    private Hour _pending = new() { Range = Interval.Empty };

    // What is usual in the hour that was measured last. It is null once something has been learnt since.
    private long _hour;
    private Interval? _usual;

    public double Expected => At(_hour).Middle;

    public void Measure(double level, long time, double slack, SignalBars bars)
    {
        if (_usual is not { } usual || (ulong)(time - (_hour * HourLength)) >= HourLength)
        {
            _hour = time / HourLength;
            _usual = usual = At(_hour).IsEmpty ? Interval.Empty : At(_hour - 1).With(At(_hour)).With(At(_hour + 1));
        }

        if (!usual.IsEmpty)
        {
            bars.Measure(Signal.Schedule, usual.Widths(level, (ShareOfSwing * _swing) + slack));
        }
    }

    public void Learn(double level, long time, bool isOff)
    {
        if ((ulong)(time - (_open.Number * HourLength)) >= HourLength)
        {
            Learn(_pending);
            (_pending, _open, _usual) = (_open, new() { Number = time / HourLength, Range = Interval.Empty }, null);
            _swing = _open.Number / Day == _pending.Number / Day ? _swing : Swing();
        }

        (_open.Range, _open.Faults) = (_open.Range.With(level), isOff ? 1 : _open.Faults);
    }

    /// <summary>The usual level in each hour of the day. Null unless each is known from two days, and the feature follows them.</summary>
    public double[]? UsualHours()
    {
        var days = Enumerable.Range(0, _ranges is null ? 0 : Day)
            .Select(hour => Enumerable.Range(0, Week / Day).Select(day => At((day * Day) + hour)).Where(range => !range.IsEmpty)
                .Select(range => range.Middle).Order().ToArray())
            .ToArray();
        if (days is [] || Array.Exists(days, levels => levels.Length < 2))
        {
            return null;
        }

        var usual = Array.ConvertAll(days, levels => (levels[(levels.Length - 1) / 2] + levels[levels.Length / 2]) / 2);
        var mean = usual.Average();
        var unexplained = days.Select((levels, hour) => levels.Sum(level => Math.Abs(level - usual[hour]))).Sum();
        return unexplained < MostUnexplained * days.Sum(levels => levels.Sum(level => Math.Abs(level - mean))) ? usual : null;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _open.Exchange(ref state);
        _pending.Exchange(ref state);
        var weeks = _ranges is null ? 0 : 1;
        state.Count(ref weeks, 1);
        if (weeks > 0)
        {
            state.Number(ref _origin);
            state.Number(ref _swing);
            state.Numbers(_ranges ??= new float[2 * Week]);
        }
    }

    private static int Slot(long hour) => 2 * (int)((hour + Week) % Week);

    private Interval At(long hour) =>
        _ranges is { } ranges && Slot(hour) is var slot && ranges[slot] <= ranges[slot + 1]
            ? new(_origin + ranges[slot], _origin + ranges[slot + 1])
            : Interval.Empty;

    private double Swing()
    {
        Span<Interval> days = stackalloc Interval[Week / Day];
        var known = 0;
        for (var start = 0; start < Week; start += Day)
        {
            var day = Interval.Empty;
            for (var hour = start; hour < start + Day; hour++)
            {
                day = day.With(At(hour));
            }

            days[known] = day;
            known += day.IsEmpty ? 0 : 1;
        }

        return known == 0 ? 0 : Math.Clamp(RecentRanges.Typical(days[..known]).Width, 0, StateWriter.LargestNumber);
    }

    private void Learn(Hour hour)
    {
        var (range, before) = (hour.Range, At(hour.Number));
        if (range.IsEmpty || (hour.Faults > 0 && before.IsEmpty))
        {
            return;
        }

        // An hour of a fault takes nothing away, or its repair would alarm a week later.
        range = hour.Faults > 0 ? range.With(before) : range;
        if (_ranges is null)
        {
            _origin = Math.MinMagnitude(range.Low, range.High);
            _ranges = [.. Enumerable.Range(0, 2 * Week).Select(index => index % 2 == 0 ? 1f : 0)];
        }

        // What earlier weeks had beyond this one fades by half, and at once if it was wild.
        double Kept(double beyond) => before.IsEmpty ? 0 : Math.Min(_swing, beyond / 2);
        static float Offset(double offset) => (float)Math.Clamp(offset, -StateWriter.LargestNumber, StateWriter.LargestNumber);
        _ranges[Slot(hour.Number)] = Offset(range.Low - Kept(range.Below(before.Low)) - _origin);
        _ranges[Slot(hour.Number) + 1] = Offset(range.High + Kept(range.Above(before.High)) - _origin);
    }

    private struct Hour
    {
        public long Number;
        public Interval Range;
        public int Faults;

        public void Exchange<T>(ref T state)
            where T : IStateFields, allows ref struct
        {
            Span<double> range = [Range.Low, Range.High];
            state.Count(ref Number, int.MaxValue);
            state.Numbers(range);
            state.Count(ref Faults, 1);
            Range = new(range[0], range[1]);
        }
    }
}
