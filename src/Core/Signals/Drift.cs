using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures creep: how far the slow level is outside the band that it used to keep to, in widths of that band.</summary>
/// <remarks>The newest spells are not part of the band, or it would creep along. A steady trend gives a steady signal.</remarks>
internal sealed class Drift
{
    private readonly Spells _spells = new(length: 64, capacity: (int)Tune.DriftCap);
    private Interval _band = Interval.Empty;

    public double Expected => _band.Middle;

    public void Measure(double slowLevel, double resolution, Panel panel)
    {
        if (!_band.IsEmpty)
        {
            panel.Measure(Signal.Drift, _band.Outside(slowLevel) / (_band.Width + resolution + 1e-30));
        }

        if (_spells.Add(slowLevel))
        {
            Summarise();
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _spells.Exchange(ref state);
        Summarise();
    }

    private void Summarise() => _band = Spells.Span(_spells.Closed[Math.Min((int)Tune.DriftLag, _spells.Closed.Length)..]);
}
