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

    public FeatureType Type => _type.Type;

    public double Circle => _type.Circle;

    public double Previous => _previous;

    /// <summary>The usual size of a step, among the readings that differ from the one before.</summary>
    public double Movement => _movement;

    public bool IsCode(double value) => _codes.Contains(value);

    /// <summary>Takes the next value, which may not follow on from the one before.</summary>
    public void Learn(double value, bool restarts)
    {
        if (_previous != None && !restarts)
        {
            var step = Math.Abs(value - _previous);
            var isVisit = _codes.Learn(value, _previous, _movement);
            _type.Learn(value, _previous, _movement);
            if (step > 0)
            {
                _movement = _movement > 0 ? _movement + ((double.MinNative(step, 4 * _movement) - _movement) / 8) : isVisit ? 0 : step;
            }
        }

        _previous = value;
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
