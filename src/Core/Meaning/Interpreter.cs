using IdkS.State;
using IdkS.Time;

namespace IdkS.Meaning;

/// <summary>What came of a value.</summary>
internal enum Interpretation
{
    /// <summary>There is a new <see cref="Interpreter.Judged"/>.</summary>
    Judged,

    /// <summary>There is nothing to measure it from.</summary>
    Skipped,

    /// <summary>A counter fell.</summary>
    Fell,
}

/// <summary>Turns a feature's values into what is judged: a gauge's value, a counter's rate, or an angle's turn.</summary>
internal sealed class Interpreter(FeatureType type)
{
    private const double Largest = 1e30;

    private double _judged;
    private double _previous;
    private double _span;
    private double _beforeFall;
    private int _started;

    // What the latest value was measured from, and over what time.
    private (double Value, double Span) _base;

    public FeatureType Type => type;

    public double Judged => _judged;

    /// <summary>What a counter's rate may vary by without anyone caring, however even it has been.</summary>
    public double Slack => type == FeatureType.Counter ? 0.05 * Math.Abs(_judged) : 0;

    public static double Bounded(double value) => double.ClampNative(value, -Largest, Largest);

    /// <summary>Lets time pass, whether or not the reading has this feature.</summary>
    public void Pass(in Moment moment)
    {
        _span = Math.Min(Largest, _span + moment.Span);
        _started = moment.Order == Order.Restart ? 0 : _started;
    }

    public Interpretation Take(double value, double circle)
    {
        _base = (_previous, _span);
        var outcome = type == FeatureType.Gauge ? Judge(value)
            : _started == 0 || _span <= 0 ? Interpretation.Skipped
            : type == FeatureType.Angle ? Judge(Angles.Turn(_previous, value, circle))
            : Count(value);
        (_previous, _span, _started) = (value, 0, 1);
        return outcome;
    }

    /// <summary>What the latest value would have been, had it given this to judge.</summary>
    public double ValueFor(double judged, double circle) => type switch
    {
        FeatureType.Counter => _base.Value + (judged * _base.Span),
        FeatureType.Angle when _base.Value + judged is var angle && !Angles.Fits(angle, circle) => angle - (Math.Sign(angle) * circle),
        FeatureType.Angle => _base.Value + judged,
        _ => judged,
    };

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Number(ref _judged);
        state.Number(ref _previous);
        state.Number(ref _span);
        state.Number(ref _beforeFall);
        state.Count(ref _started, 1);
    }

    private Interpretation Judge(double value)
    {
        // Rounding in a difference must not pass for the step in which the feature moves.
        _judged = type != FeatureType.Gauge && Math.Abs(value - _judged) < 1e-3 * Math.Abs(_judged) ? _judged : Bounded(value);
        return Interpretation.Judged;
    }

    private Interpretation Count(double value)
    {
        var (rise, usual) = (value - _previous, Math.Max(_judged * _span, double.Epsilon));
        if (rise >= 0)
        {
            // A leap back to the total before a fall shows that the fall was a misreading, and that nothing has been counted.
            var recovered = rise > 8 * usual && value >= _beforeFall && _previous < _beforeFall && _beforeFall - _previous > rise / 2;
            _beforeFall = value >= _beforeFall ? 0 : _beforeFall;
            return recovered ? Interpretation.Skipped : Judge(rise / _span);
        }

        if (Wrapped(-rise, usual) is >= 0 and var counted)
        {
            return Judge(counted / _span);
        }

        // A smaller fall in the wake of a misreading is part of it.
        _beforeFall = -rise < _beforeFall - _previous ? _beforeFall : _previous;
        return Interpretation.Fell;
    }

    /// <summary>What a register of some binary or decimal width has counted, if it overflowed in an ordinary step. Else -1.</summary>
    private static double Wrapped(double fall, double usual)
    {
        foreach (var radix in (ReadOnlySpan<double>)[256, 10])
        {
            var size = radix == 10 ? 1000 : radix;
            while (size < fall)
            {
                size *= radix;
            }

            // A signed register that starts again from 0 has half the range.
            size = radix == 256 && size > 256 && fall <= size / 2 ? size / 2 : size;
            if (size - fall <= Math.Max(3 * usual, size / 1000) && size > 8 * usual)
            {
                return size - fall;
            }
        }

        return -1;
    }
}
