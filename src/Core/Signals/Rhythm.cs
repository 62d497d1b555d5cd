using System.Runtime.CompilerServices;
using IdkS.Settings;
using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures how many readings have passed since a feature was in the bottom quarter of its range, and in the top.</summary>
internal sealed class Rhythm
{
    private readonly Spells _spells = new(Tuning.Spell, Tuning.Spells);
    private Interval _range = Interval.Empty;
    private Interval _lines;
    private Interval _rangeBefore;
    private long _sinceLow;
    private long _sinceHigh;

    // Readings at exactly the bottom of the range, in the open spell and in the one before.
    private int _rests;
    private int _restsBefore;

    public double Width => _range.Width;

    private bool HasFloor => _restsBefore > Tuning.Fringe * Tuning.Spell;

    public long Lasted(Signal signal) => signal == Signal.StaysHigh ? _sinceLow : _sinceHigh;

    public double Expected(Signal signal) => signal == Signal.StaysHigh ? _range.Low : _range.High;

    /// <summary>Whether the latest value is one that the feature does not have in the ordinary course of things.</summary>
    public bool IsOutOfRange(double value) => _rangeBefore.Outside(value) > Tuning.Fringe * _rangeBefore.Width;

    /// <summary>Whether a value is the feature's exact floor, such as no flow.</summary>
    public bool IsRest(double value) => HasFloor && value == _range.Low;

    public void Measure(double value, Gauges gauges)
    {
        _rangeBefore = _range.IsEmpty ? _spells.Open : _range;
        if (!_range.IsEmpty)
        {
            var (low, high) = (_sinceLow, _sinceHigh);
            _sinceLow = Count(low, high, value <= _lines.Low, Signal.StaysHigh, gauges);
            _sinceHigh = Count(high, low, value >= _lines.High, Signal.StaysLow, gauges);
            _rests += value == _range.Low ? 1 : 0;
        }

        if (_spells.Add(value))
        {
            (_restsBefore, _rests) = (_rests, 0);
            Summarise();
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _spells.Exchange(ref state);
        state.Count(ref _sinceLow);
        state.Count(ref _sinceHigh);
        state.Count(ref _rests, int.MaxValue / 2);
        state.Count(ref _restsBefore, int.MaxValue / 2);
        Summarise();
    }

    // Only a whole cycle is learnt: one in which the feature has been to the other end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Count(long since, long sinceOther, bool isBack, Signal signal, Gauges gauges)
    {
        // Masks in place of branches, which noise would make unpredictable.
        var back = isBack ? -1L : 0;
        gauges.Learn(signal, ((since + 1) & back & ((sinceOther - since) >> 63)) - 1);
        since = (since + 1) & ~back;
        gauges.Judge(signal, since);
        return since;
    }

    private void Summarise()
    {
        if (!_spells.Closed.IsEmpty)
        {
            // A feature with an exact floor rests only on it: a small leak is no rest.
            _range = Spells.Typical(_spells.Closed);
            _lines = new(_range.Low + (HasFloor ? 0 : _range.Width / 4), _range.High - (_range.Width / 4));
        }
    }
}
