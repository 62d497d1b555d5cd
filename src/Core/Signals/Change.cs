using System.Runtime.CompilerServices;
using IdkS.Readings;
using IdkS.State;
using static System.Double;

namespace IdkS.Signals;

/// <summary>Measures quick change: a jump out of the last four readings, a shift out of the last few dozen, and noise.</summary>
internal sealed class Change
{
    /// <summary>The span of the averages of level and noise: long enough to halve the noise twice, and short beside a block.</summary>
    private const int AverageSpan = 24;

    /// <summary>The evidence of the first move of a feature that has long been constant, if the move is small beside its value.</summary>
    private const double FirstMoveEvidence = 2;

    /// <summary>Until a jump has a bar, a step counts for at most this many median steps.</summary>
    private const double MostMedianSteps = 3;

    /// <summary>So few steps, however large, do not make a feature noisy.</summary>
    private const double StepsExcused = 3;

    private const int Stride = 4;

    // Both newest first. A level is kept for every fourth reading.
    private Eight _values;
    private Eight _levels;
    private Interval _earlierLevels;
    private double _noise;
    private double _mean;
    private long _count;
    private int _continues;

    /// <summary>The median of the last five readings, which a spike does not move.</summary>
    public double Level { get; private set; }

    /// <summary>The level before the latest reading.</summary>
    public double Before => Median(_values[1], _values[2], _values[3], _values[4], _values[5]);

    /// <summary>The level of the last few dozen readings, the very latest aside.</summary>
    public double Earlier => Median(_levels[2], _levels[3], _levels[4], _levels[5], _levels[6]);

    /// <summary>How far the latest value is outside the four before it.</summary>
    public double Jump { get; private set; }

    /// <summary>The moving average of the readings.</summary>
    public double Mean => _mean;

    /// <summary>The moving average of the steps between readings, before the latest.</summary>
    public double Noise { get; private set; }

    /// <summary>The largest jump that is ordinary. It is infinite until the first block is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double LargestStep(double resolution, SignalBars bars) =>
        MaxNative(resolution, MaxNative(bars.Bar(Signal.JumpUp), bars.Bar(Signal.JumpDown)));

    /// <summary>Makes the next value a new start, which is not measured against the ones before.</summary>
    public void Restart() => _continues = 0;

    public void Measure(double value, double resolution, SignalBars bars)
    {
        _count++;
        if (_continues == 0)
        {
            _continues = 1;
            ((Span<double>)_values).Fill(value);
            ((Span<double>)_levels).Fill(value);
            Summarise();
        }

        var recent = new Interval(_values[0], _values[0]).With(_values[1]).With(_values[2]).With(_values[3]);

        // A move is measured from the edge of the readings before it, so its peaks vary widely. A step of noise steadies its bar.
        var slack = MaxNative(bars.Noise, _noise) + (Resolution.Tolerance * resolution);
        Jump = recent.Outside(value);
        if (slack < 1e-30 && Jump > 0 && bars.Bar(Signal.JumpUp) + bars.Bar(Signal.JumpDown) < 1e-30)
        {
            // A feature that has never moved has no fence to go by. Any move is evidence, and more so beside its own value.
            slack = Jump / ((FirstMoveEvidence / (bars.Youth * bars.Youth * bars.Youth)) + (Jump / Math.Max(1, Math.Abs(Level))));
        }

        bars.Measure(Signal.JumpUp, recent.Above(value), slack);
        bars.Measure(Signal.JumpDown, recent.Below(value), slack);

        var step = Math.Abs(value - _values[0]);
        Push(ref _values, value);
        Level = Median(_values[0], _values[1], _values[2], _values[3], _values[4]);
        MeasureShift(bars, slack < 1e-30 ? PositiveInfinity : slack);

        // In the averages a reading counts for no more than the largest ordinary step, so that a spike moves neither.
        var most = LargestStep(resolution, bars) is < PositiveInfinity and var known ? known : MostMedianSteps * MedianStep();
        var weight = _count > AverageSpan + Stride ? 1.0 / AverageSpan : 1.0 / Math.Max(1, _count - Stride);
        Noise = _noise;
        _noise = _count > Stride + 1 ? _noise + (weight * (MinNative(step, most) - _noise)) : 0;
        _mean = _count > Stride + 1 ? _mean + (weight * (MinNative(MaxNative(value, Level - most), Level + most) - _mean)) : Level;
        if (_count > AverageSpan)
        {
            bars.Measure(Signal.Noisy, _noise, slack: most * (StepsExcused / AverageSpan));
            bars.Measure(Signal.Calm, step > 0 ? 1 / (_noise + (resolution / 2) + 1e-30) : -1);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _count);
        state.Count(ref _continues, 1);
        state.Numbers(_values);
        state.Numbers(_levels);
        state.Number(ref _noise);
        state.Number(ref _mean);
        Summarise();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Push(ref Eight items, double item) =>
        (items[7], items[6], items[5], items[4], items[3], items[2], items[1], items[0]) =
            (items[6], items[5], items[4], items[3], items[2], items[1], items[0], item);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Median(double a, double b, double c, double d, double e)
    {
        var (low, high) = (MaxNative(MinNative(a, b), MinNative(c, d)), MinNative(MaxNative(a, b), MaxNative(c, d)));
        return MaxNative(MinNative(low, high), MinNative(MaxNative(low, high), e));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MeasureShift(SignalBars bars, double slack)
    {
        if (_count > 2 * Stride)
        {
            bars.Measure(Signal.ShiftUp, _earlierLevels.Above(Level), slack);
            bars.Measure(Signal.ShiftDown, _earlierLevels.Below(Level), slack);
        }

        if (_count % Stride == 0)
        {
            Push(ref _levels, Level);
            if (_count == 2 * Stride)
            {
                ((Span<double>)_levels).Fill(Level);
            }

            Summarise();
        }
    }

    private double MedianStep() => Median(Step(0), Step(1), Step(2), Step(3), Step(4));

    private double Step(int age) => Math.Abs(_values[age] - _values[age + 1]);

    private void Summarise() => _earlierLevels = new Interval(_levels[1], _levels[1])
        .With(_levels[2]).With(_levels[3]).With(_levels[4]).With(_levels[5]).With(_levels[6]).With(_levels[7]);

    [InlineArray(8)]
    private struct Eight
    {
        private double _first;
    }
}
