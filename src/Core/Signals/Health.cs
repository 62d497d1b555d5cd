using IdkS.State;

namespace IdkS.Signals;

/// <summary>Measures for how many readings a feature has repeated one value, and for how many it has had none.</summary>
internal sealed class Health
{
    private long _repeats;
    private long _absences;

    public Panel Panel { get; } = new(Signal.Stuck, Signal.Missing);

    public bool IsMissing => _absences > Panel.Bar(Signal.Missing);

    /// <summary>Whether the value has now repeated for longer than it ever did.</summary>
    public bool IsFreezing => _repeats * Panel[Signal.Stuck].Rule.Margin > Panel.Bar(Signal.Stuck);

    public long Lasted(Signal signal) => signal == Signal.Stuck ? _repeats : _absences;

    public void MeasureAbsence()
    {
        Panel.Begin();
        Panel.Test(Signal.Missing, ++_absences);
    }

    public void Measure(bool repeated)
    {
        Panel.Begin();
        Panel.Learn(Signal.Missing, _absences);
        Panel.Learn(Signal.Stuck, repeated ? -1 : _repeats);
        (_absences, _repeats) = (0, repeated ? _repeats + 1 : 0);
        Panel.Test(Signal.Stuck, _repeats);
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        Panel.Exchange(ref state);
        state.Count(ref _repeats);
        state.Count(ref _absences);
    }
}
