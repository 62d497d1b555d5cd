using IdkS.State;

namespace IdkS.Readings;

/// <summary>The step in which a feature moves: 1 for on/off, 0.5 for a coarse thermometer, next to nothing for most.</summary>
/// <remarks>
/// It outlives the window, so a switch that flips once a month stays quiet. It takes changes in three blocks of readings,
/// because a lone spike in a constant signal also looks like a step.
/// </remarks>
internal sealed class Resolution
{
    public const int BlockLength = 32;

    /// <summary>Up to this many steps is still one step: more than rounding, less than two.</summary>
    public const float Tolerance = 1.5f;

    private const float Unseen = float.MaxValue;

    // The three smallest of the blocks' smallest changes, in ascending order.
    private readonly float[] _changes = [Unseen, Unseen, Unseen];

    /// <summary>0 until it is known. The smallest change may be a glitch, so it is passed over if the next two agree.</summary>
    public float Step => _changes[2] == Unseen ? 0 : _changes[2] <= Tolerance * _changes[1] ? _changes[1] : _changes[0];

    public void Learn(ReadOnlySpan<float> block)
    {
        for (var index = 1; index < block.Length; index++)
        {
            var change = Math.Abs(block[index] - block[index - 1]);
            if (change < _changes[2] & change > 0)
            {
                _changes[2] = change;
            }
        }

        if (_changes[2] < _changes[1])
        {
            Array.Sort(_changes);
        }
    }

    public void Save(StateWriter state) => state.Values<float>(_changes);

    public void Restore(ref StateReader state) => state.Floats(_changes, 0, Unseen);
}
