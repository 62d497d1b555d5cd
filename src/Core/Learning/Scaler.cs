using System.Runtime.CompilerServices;
using IdkS.Kernel.Points;
using IdkS.Readings;
using IdkS.State;

namespace IdkS.Learning;

/// <summary>Turns rows into the kernel's points, in which one unit is a feature's width.</summary>
internal sealed class Scaler
{
    /// <summary>The scale of a feature that has never moved: so small that any move is far.</summary>
    public const float ConstantScale = 1e-9f;

    // The most dimensions that a point has. With many features, a long shingle is shortened to fit.
    private const int MaxDimensions = 1024;

    // Squared distances between such coordinates, even magnified, are still finite floats.
    private const double LargestCoordinate = 5e15;

    // Coordinates snap to this grid, so that the rounding of another unit cannot move a point across a sphere's edge.
    private const double Grid = 4096;

    // A new scale costs a rebuild, so the old one stays until it is this far off.
    private const float Tolerance = 1.5f;

    // This many peaks from its origin, an offset has spent too many of its bits.
    private const float FarFromOrigin = 1024;

    private const int BatchFloats = 1024;

    private readonly Scaling _scaling;
    private readonly int _interval;
    private readonly Axis[] _axes;
    private readonly int[] _places;
    private readonly float[] _point;

    public Scaler(IEnumerable<Feature> features, DetectorOptions options)
    {
        _scaling = options.Scaling;
        _interval = Math.Max(Spread.BlockLength, options.Window / 8);
        _axes = [.. features.Select((feature, number) => new Axis(feature, number))];
        _places = [.. Enumerable.Range(0, _axes.Length)];
        Lags = Math.Min(options.Shingle, MaxDimensions / _axes.Length);
        _point = new float[_axes.Length * Lags];
    }

    public ReadOnlySpan<Axis> Axes => _axes;

    /// <summary>How many consecutive rows make a point.</summary>
    public int Lags { get; }

    public int Dimensions => _point.Length;

    /// <summary>Which of <see cref="Axes"/> a feature is.</summary>
    public int PlaceOf(int feature) => _places[feature];

    /// <summary>Whether a step calls for a <see cref="Fit"/>. That takes a pass over the window, so not every step does.</summary>
    public bool IsDue(long stepStart, long stepEnd) => stepStart / _interval != stepEnd / _interval;

    /// <summary>Measures every feature over some rows.</summary>
    /// <returns>Whether the scales changed, so that points made earlier are no longer valid.</returns>
    public bool Fit(long from, long to, bool force)
    {
        foreach (var axis in _axes)
        {
            var spread = axis.Spread = Spread.Of(axis.Feature, from, to);
            if (Math.Abs(spread.Middle) > FarFromOrigin * spread.Peak && Math.Abs(axis.Feature.LastOffset - spread.Middle) <= spread.Peak)
            {
                axis.Feature.Rebase();
                axis.Spread = Spread.Of(axis.Feature, from, to);
                force = true;
            }

            force |= Differs(ScaleOf(axis), axis.Scale) || Differs(GainOf(axis, from, to), axis.Gain);
        }

        if (force)
        {
            foreach (var axis in _axes)
            {
                (axis.Centre, axis.Scale, axis.Gain) = (axis.Spread.Middle, ScaleOf(axis), GainOf(axis, from, to));
            }

            SortAxes(from, to);
        }

        return force;
    }

    /// <summary>A row's point, laid out [lag][axis]. It is valid until the next call.</summary>
    public ReadOnlySpan<float> Project(long row)
    {
        var capacity = _axes[0].Feature.Offsets.Length;
        var slot = (int)(row % capacity);
        for (var at = 0; at < _point.Length; slot = (slot == 0 ? capacity : slot) - 1)
        {
            foreach (var axis in _axes)
            {
                _point[at++] = Coordinate(axis, axis.Feature.Offsets[slot]);
            }
        }

        return Magnified();
    }

    /// <summary>The same for a row whose shingle goes on from a point, because the readings before it are in no row.</summary>
    public ReadOnlySpan<float> ProjectAfter(ReadOnlySpan<float> previous, long row)
    {
        for (var index = 0; index < _axes.Length; index++)
        {
            _point[index] = Coordinate(_axes[index], _axes[index].Feature[row]);
            var mean = Shingle.Mean(previous[index..], stride: _axes.Length);
            for (var at = index + _axes.Length; at < _point.Length; at += _axes.Length)
            {
                _point[at] = (float)(mean + ((previous[at - _axes.Length] - mean) / _axes[index].Gain));
            }
        }

        return Magnified();
    }

    /// <summary>A feature's width in the kernel's units, or 0 where those are the feature's own.</summary>
    public double Width => _scaling == Scaling.None ? 0 : 1;

    /// <summary>The coordinates of the newest row in a point, without a shingle's magnification.</summary>
    public void Newest(ReadOnlySpan<float> point, Span<float> coordinates)
    {
        point[.._axes.Length].CopyTo(coordinates);
        for (var index = 0; Lags > 1 && index < _axes.Length; index++)
        {
            var mean = Shingle.Mean(point[index..], stride: _axes.Length);
            coordinates[index] = (float)(mean + ((point[index] - mean) / _axes[index].Gain));
        }
    }

    /// <summary>Adds the points of some rows to a window.</summary>
    public void AddTo(SlidingWindow window, long from, long to)
    {
        window.Reserve(window.Count + (int)(to - from));
        if (Lags == 1)
        {
            AddInBatches(window, from, to);
            return;
        }

        for (var row = from; row < to; row++)
        {
            window.Add(Project(row));
        }
    }

    public void Save(StateWriter state)
    {
        foreach (var axis in _axes)
        {
            state.Count(axis.Number);
            state.Values([axis.Centre, axis.Scale]);
            if (Lags > 1)
            {
                state.Value(axis.Gain);
            }
        }
    }

    public void Restore(ref StateReader state)
    {
        Axis?[] unplaced = [.. _axes];
        foreach (ref var axis in _axes.AsSpan())
        {
            ref var saved = ref unplaced[state.Count(0, _axes.Length - 1)];
            StateReader.Require(saved is not null, "an axis appears twice");
            (axis, saved) = (saved!, null);
            axis.Centre = state.Float(float.MinValue, float.MaxValue);
            axis.Scale = state.Float(float.Epsilon, float.MaxValue);
            axis.Gain = Lags > 1 ? state.Float(1, Shingle.GreatestGain) : 1;
        }

        NotePlaces();
    }

    private static bool Differs(float a, float b) => a > b * Tolerance || b > a * Tolerance;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Coordinate(float offset, double centre, double perUnit, Scaling scaling)
    {
        var coordinate = double.MinNative(double.MaxNative((offset - centre) * perUnit, -LargestCoordinate), LargestCoordinate);
        return (float)(scaling == Scaling.None ? coordinate : Math.Round(coordinate * Grid) * (1 / Grid));
    }

    private ReadOnlySpan<float> Magnified()
    {
        for (var index = 0; Lags > 1 && index < _axes.Length; index++)
        {
            Shingle.Magnify(_point.AsSpan(index), stride: _axes.Length, _axes[index].Gain);
        }

        return _point;
    }

    private float GainOf(Axis axis, long from, long to) => Lags > 1 && _scaling == Scaling.Window ? Shingle.Gain(axis, Lags, from, to) : 1;

    private float ScaleOf(Axis axis) => _scaling == Scaling.None ? 1 : axis.Spread.Width > 0 ? axis.Spread.Width : ConstantScale;

    private float Coordinate(Axis axis, float offset) => Coordinate(offset, axis.Centre, axis.PerUnit, _scaling);

    // A feature at a time is several times as fast as a row at a time, and every load fills a whole window.
    private void AddInBatches(SlidingWindow window, long from, long to)
    {
        Span<float> points = stackalloc float[BatchFloats], buffer = stackalloc float[BatchFloats / _axes.Length];
        for (var (stride, scaling) = (_axes.Length, _scaling); from < to; from += buffer.Length)
        {
            buffer = buffer[..(int)Math.Min(buffer.Length, to - from)];
            for (var place = 0; place < stride; place++)
            {
                var (centre, perUnit, at) = ((double)_axes[place].Centre, _axes[place].PerUnit, place);
                foreach (var offset in _axes[place].Feature.Rows(from, buffer))
                {
                    points[at] = Coordinate(offset, centre, perUnit, scaling);
                    at += stride;
                }
            }

            window.Add(points[..(buffer.Length * stride)]);
        }
    }

    // A sum of floats depends on its order. Ordering the axes by their data keeps names and column order out of every result.
    private void SortAxes(long from, long to)
    {
        for (var sorted = 1; sorted < _axes.Length; sorted++)
        {
            for (var at = sorted; at > 0 && Precedes(_axes[at], _axes[at - 1], from, to); at--)
            {
                (_axes[at], _axes[at - 1]) = (_axes[at - 1], _axes[at]);
            }
        }

        NotePlaces();
    }

    private void NotePlaces()
    {
        for (var place = 0; place < _axes.Length; place++)
        {
            _places[_axes[place].Number] = place;
        }
    }

    private bool Precedes(Axis first, Axis second, long from, long to)
    {
        var row = to - 1;
        while (row > from && Coordinate(first, first.Feature[row]) == Coordinate(second, second.Feature[row]))
        {
            row--;
        }

        return Coordinate(first, first.Feature[row]) < Coordinate(second, second.Feature[row]);
    }
}
