using System.Runtime.CompilerServices;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures quick change: a jump out of the last few readings, a shift out of the last few dozen, and noise.</summary>
internal sealed class Change
{
    private const int Stride = 4;

    // Both newest first. A level is kept for every fourth reading.
    private Eight _values;
    private Eight _levels;
    private Interval _earlierLevels;
    private double _noise;
    private long _count;

    /// <summary>The median of the last five readings, which a spike does not move.</summary>
    public double Level { get; private set; }

    /// <summary>The level before the latest reading.</summary>
    public double Before => Median(_values[1], _values[2], _values[3], _values[4], _values[5]);

    /// <summary>The mean level over the last few dozen readings, the very latest aside.</summary>
    public double SlowLevel { get; private set; }

    /// <summary>Whether the latest reading renewed <see cref="SlowLevel"/>.</summary>
    public bool IsSlowLevelNew => _count % Stride == 0 && _count >= 8 * Stride;

    /// <summary>The mean step between readings lately.</summary>
    public double NoiseBefore { get; private set; }

    public void Measure(double value, double resolution, Panel panel)
    {
        if (_count++ == 0)
        {
            ((Span<double>)_values).Fill(value);
            ((Span<double>)_levels).Fill(value);
            Summarise();
        }

        var recent = new Interval(_values[0], _values[0]).With(_values[1]).With(_values[2]).With(_values[3]);
        var step = Math.Abs(value - _values[0]);
        if (_count > 1)
        {
            panel.Measure(Signal.Rise, recent.Above(value));
            panel.Measure(Signal.Fall, recent.Below(value));
        }

        Push(ref _values, value);
        Level = Median(_values[0], _values[1], _values[2], _values[3], _values[4]);
        var shifted = Tune.ShiftV == 0 ? Level : (_values[0] + _values[1] + _values[2] + _values[3]) / 4;
        if (Tune.ShiftV == 2) { shifted = (_values[0] + _values[1] + _values[2] + _values[3] + _values[4] - recent.With(value).Low - recent.With(value).High) / 3; }
        if (_count > 3 * Stride)
        {
            var both = Tune.ShiftV == 1 ? value : shifted;
            panel.Measure(Signal.ShiftUp, _earlierLevels.Above(Math.Min(shifted, both)));
            panel.Measure(Signal.ShiftDown, _earlierLevels.Below(Math.Max(shifted, both)));
        }

        // A step counts for no more than the largest ordinary one, so that a spike is not taken for noise.
        var ordinary = Math.Max(resolution, Math.Max(panel.Bar(Signal.Rise), panel.Bar(Signal.Fall)));
        NoiseBefore = _noise;
        _noise += (Math.Min(step, ordinary) - _noise) / Math.Min(_count, Tune.NoiseN);
        if (_count > Tune.NoiseN)
        {
            panel.Measure(Signal.Noisy, _noise);
            if (step > 0)
            {
                panel.Measure(Signal.Calm, 1 / (_noise + (resolution / 2) + 1e-30));
            }
        }

        if (_count % Stride == 0)
        {
            Push(ref _levels, shifted);
            if (_count == 2 * Stride)
            {
                ((Span<double>)_levels).Fill(shifted);
            }

            Summarise();
        }
    }

    /// <summary>Counts the latest value among the earlier levels, so that staying there is no shift.</summary>
    public void Widen()
    {
        _levels[1] = _values[0];
        Summarise();
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _count);
        state.Numbers(_values);
        state.Numbers(_levels);
        state.Number(ref _noise);
        Summarise();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push(ref Eight items, double item) =>
        (items[7], items[6], items[5], items[4], items[3], items[2], items[1], items[0]) =
            (items[6], items[5], items[4], items[3], items[2], items[1], items[0], item);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Median(double a, double b, double c, double d, double e)
    {
        var low = double.MaxNative(double.MinNative(a, b), double.MinNative(c, d));
        var high = double.MinNative(double.MaxNative(a, b), double.MaxNative(c, d));
        return double.MaxNative(double.MinNative(low, high), double.MinNative(double.MaxNative(low, high), e));
    }

    private void Summarise()
    {
        (_earlierLevels, var sum) = (Interval.Empty, 0.0);
        for (var age = (int)Tune.ShiftFrom; age < Tune.ShiftTo; age++)
        {
            (_earlierLevels, sum) = (_earlierLevels.With(_levels[age]), sum + (_levels[age] - _levels[1]));
        }

        SlowLevel = _levels[1] + (sum / (Tune.ShiftTo - Tune.ShiftFrom));
    }

    [InlineArray(8)]
    private struct Eight
    {
        private double _first;
    }
}
