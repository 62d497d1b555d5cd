using System.Runtime.CompilerServices;

namespace IdkS.Signals;

/// <summary>The lowest and the highest of some values.</summary>
internal record struct Interval(double Low, double High)
{
    /// <summary>The most widths that a value counts for, so that one wild value raises no fence.</summary>
    private const double MostWidths = 4;

    public static Interval Empty => new(1e35, -1e35);

    public readonly bool IsEmpty => Low > High;

    public readonly double Width => High - Low;

    public readonly double Middle => (Low + High) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Interval With(double value) => new(double.MinNative(Low, value), double.MaxNative(High, value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Interval With(Interval other) => new(double.MinNative(Low, other.Low), double.MaxNative(High, other.High));

    /// <summary>How far a value is above the interval, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Above(double value) => double.MaxNative(0, value - High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Below(double value) => double.MaxNative(0, Low - value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Outside(double value) => Above(value) + Below(value);

    /// <summary>How many of its widths a value is outside the interval, were each wider by some slack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double Widths(double value, double slack) =>
        double.MinNative(MostWidths, Outside(value) / double.MaxNative(Width + slack, 1e-30));
}
