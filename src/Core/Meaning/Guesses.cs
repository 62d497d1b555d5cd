using IdkS.State;

namespace IdkS.Meaning;

/// <summary>What a feature's values have shown about it: its type, and its error codes.</summary>
internal sealed class Guesses
{
    // The previous value of a feature that has had none.
    private const double None = StateWriter.LargestNumber;

    private readonly TypeGuess _type = new();
    private readonly ErrorCodes _codes = new();
    private double _previous = None;
    private double _movement;

    // The one before that, for as long as the reading is at hand.
    private double _before;

    public FeatureType Type => _type.Type;

    public double Circle => _type.Circle;

    public double Previous => _previous;

    /// <summary>The usual size of a step, among the readings that differ from the one before.</summary>
    public double Movement => _movement;

    public bool IsCode(double value) => _codes.Contains(value);

    public void Take(double value) => (_before, _previous) = (_previous, value);

    /// <summary>Learns the step to the value taken last.</summary>
    public void Learn()
    {
        if (_before == None)
        {
            return;
        }

        var step = Math.Abs(_previous - _before);
        var isVisit = _codes.Learn(_previous, _before, _movement);
        _type.Learn(_previous, _before, _movement);
        if (step > 0)
        {
            _movement = _movement > 0 ? _movement + ((double.MinNative(step, 4 * _movement) - _movement) / 8) : isVisit ? 0 : step;
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _type.Exchange(ref state);
        _codes.Exchange(ref state);
        state.Number(ref _previous);
        state.Number(ref _movement);
    }
}
