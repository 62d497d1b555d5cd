using IdkS.State;

namespace IdkS.Signals;

/// <summary>The band that a moving average has kept to.</summary>
/// <remarks>A steady trend is always a little outside its band. Creep from a level that was held goes far outside.</remarks>
internal sealed class Band
{
    /// <summary>The band spans sixty ranges of this many readings. That is three weeks of weather at five minutes.</summary>
    private const int RangeLength = 100, RangesKept = 60;

    /// <summary>A fault was near, and so more likely the edge of normal, if it makes the band at most this many times as wide.</summary>
    private const double NearWidths = 2;

    /// <summary>A far fault that has come this often is how the machine works.</summary>
    private const int FarFaultsToHabit = 3;

    private readonly RecentRanges _ranges = new(RangeLength, RangesKept);
    private double? _middle;
    private Interval _withheld = Interval.Empty;
    private int _farFaults;

    public Interval Range { get; private set; } = Interval.Empty;

    public double Middle => _middle ??= _ranges.Closed.IsEmpty ? 0 : RecentRanges.Typical(_ranges.Closed).Middle;

    /// <summary>What a fault held joins the band only when the fault is over, and only if it was near or keeps coming back.</summary>
    public void Learn(double average, bool isInFault)
    {
        if (isInFault)
        {
            _withheld = _withheld.With(average);
            return;
        }

        if (!_withheld.IsEmpty)
        {
            var isNear = Range.With(_withheld).Width <= NearWidths * Range.Width;
            _farFaults = isNear ? _farFaults : (_farFaults + 1) % FarFaultsToHabit;
            if (isNear || _farFaults == 0)
            {
                _ranges.Widen(_withheld);
            }

            _withheld = Interval.Empty;
        }

        if (_ranges.Add(average))
        {
            (Range, _middle) = (RecentRanges.Span(_ranges.Closed), null);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _ranges.Exchange(ref state);
        Range = RecentRanges.Span(_ranges.Closed);
        Span<double> withheld = [_withheld.Low, _withheld.High];
        state.Numbers(withheld);
        state.Capped(ref _farFaults, FarFaultsToHabit);
        _withheld = new(withheld[0], withheld[1]);
    }
}
