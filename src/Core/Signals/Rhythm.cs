using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures how many readings have passed since a feature was last near the bottom of its range, and near the top.</summary>
internal sealed class Rhythm
{
    private readonly Spells _spells = new(length: 256, capacity: 8);
    private Interval _typical = Interval.Empty;
    private Interval _lines = Interval.Empty;
    private Interval _before;
    private int _rests;
    private int _hasFloor;
    private long _sinceLow;
    private long _sinceHigh;

    public long Lasted(Signal signal) => signal == Signal.StaysHigh ? _sinceLow : _sinceHigh;

    public double Expected(Signal signal) => signal == Signal.StaysHigh ? _typical.Low : _typical.High;

    /// <summary>Whether the latest value is one that the feature does not have in the ordinary course of things.</summary>
    public bool IsOutOfRange(double value) => (_typical.IsEmpty ? _before : _typical).Outside(value) > _typical.Width / 8;

    public void Measure(double value, Panel panel)
    {
        if (!_typical.IsEmpty)
        {
            var (low, high) = (_sinceLow, _sinceHigh);
            _sinceLow = Count(low, high, value <= _lines.Low, Signal.StaysHigh, panel);
            _sinceHigh = Count(high, low, value >= _lines.High, Signal.StaysLow, panel);
            _rests += value == _typical.Low ? 1 : 0;
        }

        _before = _spells.Open;
        if (_spells.Add(value))
        {
            (_hasFloor, _rests) = (_rests > 32 ? 1 : 0, 0);
            Summarise();
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _spells.Exchange(ref state);
        state.Count(ref _rests, 256);
        state.Count(ref _hasFloor, 1);
        state.Count(ref _sinceLow);
        state.Count(ref _sinceHigh);
        Summarise();
    }

    // Only a whole cycle is learnt: one in which the feature has been to the other end.
    private static long Count(long since, long sinceOther, bool isBack, Signal signal, Panel panel)
    {
        panel.Learn(signal, isBack & sinceOther < since ? since : -1);
        since = isBack ? 0 : since + 1;
        panel.Test(signal, since);
        return since;
    }

    private void Summarise()
    {
        if (!_spells.Closed.IsEmpty)
        {
            // A feature with an exact floor, such as no flow, rests only on it: a small leak is no rest.
            _typical = Spells.Typical(_spells.Closed);
            _lines = new(_typical.Low + (_hasFloor == 1 ? 0 : _typical.Width * Tune.RhyLine), _typical.High - (_typical.Width * Tune.RhyLine));
        }
    }
}
