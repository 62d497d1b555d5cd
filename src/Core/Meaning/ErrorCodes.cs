using IdkS.State;

namespace IdkS.Meaning;

/// <summary>Finds the values that a feature sends in place of a measurement, such as 65535, -127 or a stray 0.</summary>
/// <remarks>A code is one exact value, far from the readings around it, that the feature has left again at once three times.</remarks>
internal sealed class ErrorCodes
{
    private const int Candidates = 4;
    private const int KnownAfter = 3;
    private const int LongestVisit = 8;
    private const int LeastSteps = 20;
    private const int NoVisit = Candidates;

    private readonly double[] _values = new double[Candidates];
    private readonly byte[] _visits = new byte[Candidates];
    private int _visiting = NoVisit;
    private int _stay;
    private double _from;
    private bool _anyKnown;

    public bool Contains(double value) => _anyKnown && Array.IndexOf(_values, value) is >= 0 and var at && _visits[at] == KnownAfter;

    /// <summary>Takes a value that is not a known code.</summary>
    /// <param name="value">The value.</param>
    /// <param name="previous">The one before.</param>
    /// <param name="movement">How far the feature has lately moved between readings.</param>
    /// <returns>Whether the step to it may lead to a code, or back from one.</returns>
    public bool Learn(double value, double previous, double movement)
    {
        if (_visiting != NoVisit)
        {
            if (value == _values[_visiting] && ++_stay <= LongestVisit)
            {
                return true;
            }

            // Only a return counts: a counter that starts again from 0 has not sent a code.
            if (Math.Abs(value - _from) < Math.Abs(value - _values[_visiting]) / 4)
            {
                _anyKnown |= ++_visits[_visiting] == KnownAfter;
            }

            _visiting = NoVisit;
            return true;
        }

        // For a constant, far is far beyond its own value, and so a switch has no codes.
        var far = movement > 0 ? LeastSteps * movement : previous == 0 ? double.MaxValue : 2 * Math.Abs(previous);
        if (Math.Abs(value - previous) > far)
        {
            Visit(value, previous);
        }

        return _visiting != NoVisit;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Numbers(_values);
        state.Bytes(_visits);
        state.Count(ref _visiting, NoVisit);
        state.Count(ref _stay, int.MaxValue / 2);
        state.Number(ref _from);
        _anyKnown = _visits.Contains((byte)KnownAfter);
    }

    private void Visit(double value, double from)
    {
        var at = Array.IndexOf(_values, value);
        if (at < 0)
        {
            // A code is exact. Leaps to many values close together are a pulse, even if one of them recurs.
            for (var other = 0; other < Candidates; other++)
            {
                var isNear = Math.Abs(value - _values[other]) < Math.Abs(value - from) / 4;
                _visits[other] = isNear && _visits[other] < KnownAfter ? (byte)0 : _visits[other];
            }

            // The newcomer takes the first place, and the oldest of the least visited gives way.
            var weakest = Array.LastIndexOf(_visits, _visits.Min());
            Array.Copy(_values, 0, _values, 1, weakest);
            Array.Copy(_visits, 0, _visits, 1, weakest);
            (_values[0], _visits[0], at) = (value, 0, 0);
        }

        (_visiting, _stay, _from) = (at, 1, from);
    }
}
