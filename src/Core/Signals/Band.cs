using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures how far a feature's moving average is outside the band that it has kept to, in widths of that band.</summary>
/// <remarks>A steady trend gives a small, steady signal. Creep from a level that was held gives a large one.</remarks>
internal sealed class Band
{
    private readonly Spells _spells = new(Panel.BlockLength, capacity: 60);
    private Interval _band = Interval.Empty;

    public double Expected => Spells.Typical(_spells.Closed).Middle;

    /// <param name="mean">The moving average.</param>
    /// <param name="slack">What a band of no width is measured by.</param>
    /// <param name="panel">Takes the signal.</param>
    public void Measure(double mean, double slack, Panel panel)
    {
        if (!_band.IsEmpty)
        {
            panel.Measure(Signal.Level, _band.Widths(mean, slack));
        }

        if (_spells.Add(mean))
        {
            _band = Spells.Span(_spells.Closed);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _spells.Exchange(ref state);
        _band = Spells.Span(_spells.Closed);
    }
}
