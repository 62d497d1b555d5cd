using IdkS.State;

namespace IdkS.Habits;

/// <summary>Remembers the levels that a feature has jumped between, so that a recovery or a machine's start is no alarm.</summary>
/// <remarks>A jump away from a level that had been held makes the jump back familiar. A spike holds no level, so it stays news.</remarks>
internal sealed class Switches
{
    private const int Capacity = 4;

    // From and to, newest first.
    private readonly double[] _familiar = new double[2 * Capacity];
    private long _lastJump;

    /// <summary>Learns a jump, and tells whether it was familiar.</summary>
    public bool Explain(double from, double to, long row)
    {
        var explained = IsFamiliar(from, to);
        if (row - _lastJump >= HoldOff.Length && !IsFamiliar(to, from))
        {
            Array.Copy(_familiar, 0, _familiar, 2, _familiar.Length - 2);
            (_familiar[0], _familiar[1]) = (to, from);
        }

        _lastJump = row;
        return explained;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Numbers(_familiar);
        state.Count(ref _lastJump);
    }

    private bool IsFamiliar(double from, double to)
    {
        var near = Math.Abs(to - from) / 3;
        for (var at = 0; at < _familiar.Length; at += 2)
        {
            if (Math.Abs(_familiar[at] - from) < near && Math.Abs(_familiar[at + 1] - to) < near)
            {
                return true;
            }
        }

        return false;
    }
}
