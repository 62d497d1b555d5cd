using System.Runtime.CompilerServices;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>The three strongest votes at a reading, one for each feature. Moves that come together are no chance.</summary>
internal struct Agreement
{
    private double _first;
    private double _second;
    private double _third;

    public readonly double First => _first;

    /// <summary>Their geometric mean. It takes at least two.</summary>
    public readonly double Evidence =>
        _second > SignalBars.LeastEvidence ? Math.Cbrt(_first * _second * Math.Max(_third, SignalBars.LeastEvidence)) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double vote)
    {
        _third = double.MaxNative(_third, double.MinNative(_second, vote));
        _second = double.MaxNative(_second, double.MinNative(_first, vote));
        _first = double.MaxNative(_first, vote);
    }
}
