using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;

namespace IdkS.Kernel;

/// <summary>Scores a point that is not in the window yet, against a group of partitionings with the same ψ.</summary>
/// <remarks>It keeps a copy of their spheres laid out [centre][partitioning], so that each lane follows one partitioning.</remarks>
internal sealed class ArrivalScorer
{
    public const int LaneGroup = 8;

    private readonly IsolationKernel _kernel;
    private readonly Geometry _locator;
    private readonly Partitioning[] _partitionings;
    private readonly PointTiles _centres;
    private readonly int _lanes;
    private readonly float[] _radii;
    private readonly float[] _counts;
    private readonly float[] _distances;
    private readonly float[] _nearest;
    private readonly float[] _found;
    private readonly float[] _mass;
    private Arrivals? _arrivals;

    public ArrivalScorer(IsolationKernel kernel, IEnumerable<Partitioning> partitionings)
    {
        _kernel = kernel;
        _partitionings = [.. partitionings];
        _lanes = (_partitionings.Length + LaneGroup - 1) / LaneGroup * LaneGroup;
        _locator = Geometry.Widths.First(width => width.Lanes <= kernel.Geometry.Lanes && _lanes % width.Lanes == 0);
        _centres = new PointTiles(SampleSize * _lanes, kernel.Window.Dimensions);
        _radii = new float[SampleSize * _lanes];
        _counts = new float[SampleSize * _lanes];
        _distances = new float[_centres.Capacity];
        _nearest = new float[_lanes];
        _found = new float[_lanes];
        _mass = new float[_lanes];
    }

    public int SampleSize => _partitionings[0].Centres.Length;

    public int Count => _partitionings.Length;

    /// <summary>The mean normality of the window's own points.</summary>
    public double MeanNormality { get; private set; }

    public int Bytes => (sizeof(float) * _centres.Capacity * (_centres.Dimensions + 3)) + (_arrivals?.Bytes ?? 0);

    /// <summary>Catches up with the kernel, after the points in some slots have changed.</summary>
    public void Refresh(SlotRange changed)
    {
        var window = _kernel.Window;
        long massOfWindow = 0;
        _arrivals?.Clear();
        for (var lane = 0; lane < _partitionings.Length; lane++)
        {
            var (centres, radii, counts) = (_partitionings[lane].Centres, _partitionings[lane].Radii, _partitionings[lane].Counts);
            for (int centre = 0, at = lane; centre < centres.Length; centre++, at += _lanes)
            {
                _radii[at] = radii[centre];
                _counts[at] = counts[centre];
                massOfWindow += (long)counts[centre] * counts[centre];
                if (changed.Contains(centres[centre]))
                {
                    _centres.Set(at, window[centres[centre]]);
                }
            }
        }

        MeanNormality = massOfWindow / ((double)Count * window.Count * window.Count);
    }

    /// <summary>The paper's normal score. Also gives the squared distance to the nearest centre of each partitioning.</summary>
    public double Score(ReadOnlySpan<float> point, out ReadOnlySpan<float> nearest)
    {
        _kernel.Geometry.Measure(_centres, point, _distances);
        _locator.Locate(_distances, _radii, _counts, _nearest, _found, _mass);
        nearest = _nearest.AsSpan(0, Count);
        return Statistics.SumOfDifferences(_mass, 0) / ((double)Count * _kernel.Window.Count);
    }

    /// <summary>Keeps the places of the point scored last, which will join the window at the next step.</summary>
    public void Remember()
    {
        // They are of use only to a kernel that keeps its tables, and a full window's steps are the only ones that are updates.
        var (before, isUseful) = (_arrivals, _kernel.KeepsTables && _kernel.Window.Count == _kernel.Window.Capacity);
        _arrivals = isUseful ? _arrivals ?? new(_kernel.Step, Count) : null;
        for (var lane = 0; lane < Count && _arrivals != before; lane++)
        {
            _partitionings[lane].Arrived = (_arrivals, lane);
        }

        _arrivals?.Add(_found, _nearest);
    }

    /// <summary>The window's slot that holds one centre of one partitioning.</summary>
    public int Slot(int lane, int centre) => _partitionings[lane].Centres[centre];

    /// <summary>The squared distance from the point scored last to one centre of one partitioning.</summary>
    public float Distance(int lane, int centre) => _distances[(centre * _lanes) + lane];

    /// <summary>The number of one partitioning's centre that is nearest to the point scored last.</summary>
    public int NearestCentre(int lane) => float.ConvertToIntegerNative<int>(_found[lane]);
}
