using IdkS.State;

namespace IdkS.Meaning;

/// <summary>Tells from a feature's values whether it is a counter, an angle, or neither.</summary>
/// <remarks>
/// A counter rises, and falls only by far. An angle keeps to its circle, and passes from one end to the other in what, on the
/// circle, is an ordinary step. A guess that the values go on to contradict is withdrawn, and takes more to be made again.
/// </remarks>
internal sealed class TypeGuess
{
    private const int FirstRises = 24;
    private const int MostRises = 2000;
    private const int MostDoubt = 8;

    // Until a counter has risen this often, it may be the rising half of a smooth cycle.
    private const int Proven = 200;

    // The largest sizes of distinct values, in descending order.
    private readonly double[] _largest = new double[3];

    private int _type;
    private long _rises;
    private long _risesNeeded = FirstRises;
    private int _doubt;

    public FeatureType Type => (FeatureType)_type;

    /// <summary>A full turn, in degrees unless the feature has been seen to wrap in radians.</summary>
    public double Circle { get; private set; } = 360;

    // How far from 0 the feature goes, a couple of error values aside.
    private double Reach => _largest[^1];

    /// <summary>Takes a value, with the one before and how far the feature has lately moved between readings.</summary>
    public void Learn(double value, double previous, double movement)
    {
        LearnSize(Math.Abs(value));
        if (Type == FeatureType.Angle)
        {
            _type = Angles.Fits(Reach, Circle) ? _type : (int)FeatureType.Gauge;
        }
        else if (value > previous)
        {
            _type = ++_rises >= _risesNeeded ? (int)FeatureType.Counter : _type;
            Doubt(false);
        }
        else if (value < previous)
        {
            LearnFall(previous - value, movement);
        }

        if (Type == FeatureType.Gauge
            && Angles.CircleCrossed(previous, value, movement) is > 0 and var circle && Angles.Fits(Reach, circle))
        {
            (_type, _doubt, Circle) = ((int)FeatureType.Angle, 0, circle);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        var radians = Circle == 360 ? 0 : 1;
        state.Count(ref _type, (int)FeatureType.Angle);
        state.Numbers(_largest);
        state.Count(ref _rises);
        state.Count(ref _risesNeeded);
        state.Capped(ref _doubt, MostDoubt);
        state.Count(ref radians, 1);
        Circle = radians == 0 ? 360 : Math.Tau;
    }

    private void LearnSize(double size)
    {
        if (size > Reach && !_largest.Contains(size))
        {
            _largest[^1] = size;
            _largest.AsSpan().Sort(static (a, b) => b.CompareTo(a));
        }
    }

    private void LearnFall(double fall, double movement)
    {
        if (Type == FeatureType.Gauge)
        {
            // A far fall may be a reset. Each small one makes it likelier that a run of rises is only part of a cycle.
            if (fall <= FirstRises / 4 * movement)
            {
                (_rises, _risesNeeded) = (0, Math.Max(_risesNeeded, Math.Min(2 * _risesNeeded, MostRises)));
            }
        }
        else if (fall <= 2 * movement)
        {
            // A smooth cycle slows before it turns, and a meter that runs backwards does not.
            _doubt = _rises < Proven || fall < movement / 4 ? MostDoubt : _doubt;
            Doubt(true);
        }
    }

    private void Doubt(bool contradicted)
    {
        _doubt = Math.Max(0, _doubt + (contradicted ? 1 : -1));
        if (_doubt >= MostDoubt)
        {
            _risesNeeded = Math.Max(_risesNeeded, 4 * Math.Min(_rises, int.MaxValue));
            (_type, _rises, _doubt) = ((int)FeatureType.Gauge, 0, 0);
        }
    }
}
