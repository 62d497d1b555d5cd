using System.Buffers;
using System.Runtime.Intrinsics;
using IdkS.Kernel;
using IdkS.Kernel.Points;
using IdkS.Readings;

namespace IdkS.Learning;

/// <summary>Says what each feature of a reading should be, given the others, and how badly it misses that.</summary>
/// <remarks>
/// A straight line through the window makes a first guess. The kernel then names sixteen neighbours: the nearest centre in each of
/// its finest partitionings. Each says how wrong the line is just here, which follows curves and operating modes. The misfit is the
/// distance to the nearest few of their answers, over how closely the answers agree.
/// </remarks>
internal sealed class Relations
{
    /// <summary>In widths of the feature. No relation is trusted to hold more exactly.</summary>
    private const double Exactness = 0.01;

    private const int Lanes = 8;

    private readonly Scaler _scaler;
    private readonly Ladder _ladder;
    private readonly SlidingWindow _window;
    private readonly FaultyRows _faulty;
    private readonly Source[] _sources;
    private readonly int _centres;
    private readonly float[] _point;
    private readonly float[] _residuals;
    private readonly float[] _floors;
    private readonly float[] _misfits;
    private readonly float[] _excesses;

    // The residuals of the centres, which are worked out as they are needed. Without the flags, only the present neighbours have room.
    private float[] _ofCentres = [];
    private bool[] _isKnown = [];

    public Relations(Scaler scaler, Ladder ladder, FaultyRows faulty)
    {
        (_scaler, _ladder, _window, _faulty, Line) = (scaler, ladder, ladder.Kernel.Window, faulty, new(scaler.Axes.Length));
        List<Source> sources = new(Answers.Count);
        foreach (var scorer in ladder.Scorers.Reverse())
        {
            for (var lane = 0; lane < scorer.Count && sources.Count < Answers.Count; lane++, _centres += scorer.SampleSize)
            {
                sources.Add(new(scorer, lane, _centres));
            }
        }

        _sources = [.. sources];
        var width = (Line.Width + Lanes - 1) / Lanes * Lanes;
        float[] Row() => new float[width];
        (_point, _residuals, _floors, _misfits, _excesses) = (Row(), Row(), Row(), Row(), Row());
    }

    public Line Line { get; }

    public long Bytes => (sizeof(float) * (_ofCentres.Length + ((long)Line.Width * Line.Width))) + _isKnown.Length;

    /// <summary>By axis, how far the reading measured last is above what its other features imply, in the neighbours' spread.</summary>
    public ReadOnlySpan<float> Misfits => _misfits;

    /// <summary>The same, in the kernel's units.</summary>
    public ReadOnlySpan<float> Excesses => _excesses;

    /// <summary>Fits the line to the kernel's window, which ends before some row.</summary>
    public void Fit(long end)
    {
        var (count, width, sound) = (_window.Count, Line.Width, 0);
        var points = ArrayPool<float>.Shared.Rent(count * width);
        points.AsSpan(0, count * width).Clear();
        for (var (index, slots) = (0, _window.Newest(count)); index < count; index++)
        {
            if (!_faulty[end - count + index])
            {
                _scaler.Newest(_window[slots[index]], points.AsSpan(width * sound++));
            }
        }

        Line.Fit(points.AsSpan(0, width * Math.Max(1, sound)));
        ArrayPool<float>.Shared.Return(points);
        Array.Clear(_isKnown);
    }

    /// <summary>Catches up with the kernel, after a step has changed the points in some slots.</summary>
    public void Refresh(SlotRange changed, long end)
    {
        // The neighbours follow what changes quickly, so the line can wait until a quarter of the window is new.
        var interval = (_window.Capacity + 3) / 4;
        if ((end - changed.Length) / interval != end / interval)
        {
            Fit(end);
            return;
        }

        foreach (var (scorer, lane, first) in _sources)
        {
            for (var centre = 0; _isKnown.Length > 0 && centre < scorer.SampleSize; centre++)
            {
                _isKnown[first + centre] &= !changed.Contains(scorer.Slot(lane, centre));
            }
        }
    }

    /// <summary>Measures the point that the kernel scored last.</summary>
    /// <param name="point">The point.</param>
    /// <param name="end">The row after the last one in the kernel's window.</param>
    public void Measure(ReadOnlySpan<float> point, long end)
    {
        Span<int> neighbours = stackalloc int[Answers.Count];
        FindNeighbours(neighbours, end);
        ResidualsOf(point, _residuals);
        var axes = _scaler.Axes;
        for (var index = 0; index < axes.Length; index++)
        {
            _floors[index] = (float)((axes[index].Feature.Resolution.Step * axes[index].PerUnit / 2) + (Exactness * _scaler.Width));
        }

        var answers = default(Answers);
        for (var first = 0; first < _residuals.Length; first += Lanes)
        {
            var own = Vector256.Create(_residuals, first);
            for (var index = 0; index < Answers.Count; index++)
            {
                answers[index] = own - Vector256.Create(_ofCentres, (neighbours[index] * _residuals.Length) + first);
            }

            var (median, distance, spread) = answers.Weigh();
            median.CopyTo(_excesses, first);
            var doubt = spread + Vector256.Create(_floors, first) + Vector256.Create(1e-12f);
            (Vector256.CopySign(distance, median) / doubt).CopyTo(_misfits, first);
        }
    }

    private void ResidualsOf(ReadOnlySpan<float> point, Span<float> residuals)
    {
        if (_scaler.Lags > 1)
        {
            _scaler.Newest(point, _point);
            point = _point;
        }

        Line.Residuals(point, residuals);
    }

    private void FindNeighbours(Span<int> neighbours, long end)
    {
        var (hasFaulty, remembers) = (_faulty.AnySince(end - _window.Count), MakeRoom());
        for (var index = 0; index < _sources.Length; index++)
        {
            var (scorer, lane, first) = _sources[index];
            var centre = scorer.NearestCentre(lane);
            centre = hasFaulty && IsFaulty(scorer.Slot(lane, centre), end) ? NearestSound(scorer, lane, centre, end) : centre;
            var at = neighbours[index] = remembers ? first + centre : index;
            if (!remembers || !_isKnown[at])
            {
                ResidualsOf(_window[scorer.Slot(lane, centre)], _ofCentres.AsSpan(at * _residuals.Length, _residuals.Length));
            }

            if (remembers)
            {
                _isKnown[at] = true;
            }
        }

        for (var index = _sources.Length; index < Answers.Count; index++)
        {
            neighbours[index] = neighbours[index - _sources.Length];
        }
    }

    /// <returns>Whether the residuals of all the centres are kept. With few features, a frugal stream works them out each time.</returns>
    private bool MakeRoom()
    {
        var remembers = _ladder.Kernel.KeepsTables || _residuals.Length > Lanes;
        if (_ofCentres.Length == 0 || remembers != _isKnown.Length > 0)
        {
            _ofCentres = GC.AllocateUninitializedArray<float>((remembers ? _centres : _sources.Length) * _residuals.Length);
            _isKnown = remembers ? new bool[_centres] : [];
        }

        return remembers;
    }

    private int NearestSound(ArrivalScorer scorer, int lane, int best, long end)
    {
        var least = float.PositiveInfinity;
        var distances = _ladder.DistancesTo(scorer);
        for (var centre = 0; centre < scorer.SampleSize; centre++)
        {
            var distance = distances[scorer.PlaceOf(lane, centre)];
            if (distance < least && !IsFaulty(scorer.Slot(lane, centre), end))
            {
                (best, least) = (centre, distance);
            }
        }

        return best;
    }

    private bool IsFaulty(int slot, long end) => _faulty[end - 1 - _window.Age(slot)];

    /// <summary>A partitioning that names a neighbour, and where its centres begin in the table of residuals.</summary>
    private readonly record struct Source(ArrivalScorer Scorer, int Lane, int FirstCentre);
}
