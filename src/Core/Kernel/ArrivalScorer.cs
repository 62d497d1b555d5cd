using System.Runtime.InteropServices;
using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>Scores a point that is not in the window yet, against a group of partitionings with the same ψ.</summary>
/// <remarks>It keeps a copy of their centres laid out [centre][partitioning], so that each lane follows one partitioning.</remarks>
internal sealed class ArrivalScorer
{
    public const int LaneGroup = 8;

    private readonly IsolationKernel _kernel;
    private readonly Geometry _locator;
    private readonly ArraySegment<Partitioning> _partitionings;
    private readonly PointTiles _centres;
    private readonly int _firstSphere;
    private readonly int _lanes;
    private readonly float[] _nearest;
    private readonly float[] _found;
    private Arrivals? _arrivals;

    public ArrivalScorer(IsolationKernel kernel, ArraySegment<Partitioning> partitionings)
    {
        (_kernel, _partitionings) = (kernel, partitionings);
        (_firstSphere, SampleSize) = (partitionings[0].FirstSphere, partitionings[0].Centres.Length);
        _lanes = (Count + LaneGroup - 1) / LaneGroup * LaneGroup;
        _locator = Geometry.Widths.First(width => width.Lanes <= kernel.Geometry.Lanes && _lanes % width.Lanes == 0);
        _centres = new PointTiles(SampleSize * _lanes, kernel.Window.Dimensions);
        _nearest = new float[_lanes];
        _found = new float[_lanes];
    }

    public int SampleSize { get; }

    public int Count => _partitionings.Count;

    /// <summary>How many floats <see cref="Score"/> needs for its distances.</summary>
    public int Distances => _centres.Capacity;

    /// <summary>The mean normality of the window's own points.</summary>
    public double MeanNormality { get; private set; }

    public int Bytes => _centres.Bytes + (sizeof(float) * 2 * _lanes) + (_arrivals?.Bytes ?? 0);

    /// <summary>Catches up with the kernel, after the points in some slots have changed.</summary>
    public void Refresh(SlotRange changed)
    {
        var window = _kernel.Window;
        long massOfWindow = 0;
        _arrivals?.Clear();
        for (var lane = 0; lane < Count; lane++)
        {
            var centres = _partitionings[lane].Centres;
            var counts = _partitionings[lane].Counts;
            for (int centre = 0, at = lane; centre < centres.Length; centre++, at += _lanes)
            {
                massOfWindow += (long)counts[centre] * counts[centre];
                if (changed.Contains(centres[centre]))
                {
                    _centres.Set(at, window[centres[centre]]);
                }
            }
        }

        MeanNormality = massOfWindow / ((double)Count * window.Count * window.Count);
    }

    /// <summary>The paper's normal score. Also gives the squared distances to all centres, and to the nearest ones.</summary>
    public double Score(ReadOnlySpan<float> point, Span<float> distances, out ReadOnlySpan<float> nearest)
    {
        _kernel.Geometry.Measure(_centres, point, distances);
        _locator.Locate(distances[..(SampleSize * _lanes)], _nearest, _found);
        nearest = _nearest.AsSpan(0, Count);
        return MassOfSpheres() / ((double)Count * _kernel.Window.Count);
    }

    /// <summary>Keeps the places of the point scored last, which will join the window at the next step.</summary>
    public void Remember()
    {
        // They are of use only to a kernel that keeps its tables, and a full window's steps are the only ones that are updates.
        var (before, isUseful) = (_arrivals, _kernel.KeepsTables && _kernel.Window.Count == _kernel.Window.Capacity);
        _arrivals = isUseful ? _arrivals ?? new(_kernel.Step, _partitionings[0].Number, Count) : null;
        if (_arrivals != before)
        {
            _kernel.Expect(_arrivals, _partitionings[0].Number, Count);
        }

        if (_arrivals is not null)
        {
            _centres.Pin();
            _arrivals.Add(_found, _nearest);
        }
    }

    /// <summary>The window's slot that holds one centre of one partitioning.</summary>
    public int Slot(int lane, int centre) => _kernel.Spheres.Centres[_firstSphere + (lane * SampleSize) + centre];

    /// <summary>Where one centre of one partitioning is among the distances.</summary>
    public int PlaceOf(int lane, int centre) => (centre * _lanes) + lane;

    /// <summary>The number of one partitioning's centre that is nearest to the point scored last.</summary>
    public int NearestCentre(int lane) => float.ConvertToIntegerNative<int>(_found[lane]);

    /// <summary>⟨Φ(x), Σ_Φ⟩ for the point scored last. It is summed in four parts, and so rounds as all sums here do.</summary>
    private float MassOfSpheres()
    {
        // Floats that are not negative are ordered as their bits are, which gives a mask in place of an unpredictable branch.
        var radii = MemoryMarshal.Cast<float, int>(_kernel.Spheres.Radii.AsSpan());
        var nearest = MemoryMarshal.Cast<float, int>(_nearest.AsSpan(0, Count));
        var (counts, found, size) = (_kernel.Spheres.Counts, _found, SampleSize);
        Span<int> sums = [0, 0, 0, 0];
        for (int lane = 0, first = _firstSphere; lane < nearest.Length; lane++, first += size)
        {
            var sphere = first + float.ConvertToIntegerNative<int>(found[lane]);
            sums[lane & 3] += counts[sphere] & ((nearest[lane] - radii[sphere]) >> 31);
        }

        return (float)sums[0] + sums[1] + sums[2] + sums[3];
    }
}
