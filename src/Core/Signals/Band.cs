using IdkS.Settings;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>The band that a moving average has kept to.</summary>
/// <remarks>A steady trend is always a little outside its band. Creep from a level that was held goes far outside.</remarks>
internal sealed class Band
{
    private readonly Spells _spells = new(Tuning.Block, Tuning.BandBlocks);
    private double? _middle;
    private Interval _withheld = Interval.Empty;
    private int _farFaults;

    public Interval Range { get; private set; } = Interval.Empty;

    public double Middle => _middle ??= _spells.Closed.IsEmpty ? 0 : Spells.Typical(_spells.Closed).Middle;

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
            var isNear = Range.With(_withheld).Width <= Tuning.Margin * Range.Width;
            _farFaults = isNear ? _farFaults : (_farFaults + 1) % Tuning.HabitAfter;
            if (isNear || _farFaults == 0)
            {
                _spells.Widen(_withheld);
            }

            _withheld = Interval.Empty;
        }

        if (_spells.Add(average))
        {
            (Range, _middle) = (Spells.Span(_spells.Closed), null);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _spells.Exchange(ref state);
        Range = Spells.Span(_spells.Closed);
    }

    /// <summary>Formats 2 and 3 lack this part.</summary>
    public void ExchangeWithheld<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Span<double> withheld = [_withheld.Low, _withheld.High];
        state.Numbers(withheld);
        state.Count(ref _farFaults, Tuning.HabitAfter);
        _withheld = new(withheld[0], withheld[1]);
    }
}
