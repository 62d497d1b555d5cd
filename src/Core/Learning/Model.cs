using IdkS.Kernel.Vectors;
using IdkS.Readings;

namespace IdkS.Learning;

/// <summary>All that is learnt from a stream's rows, for one set of features and settings. It takes the rows in order.</summary>
internal sealed partial class Model
{
    public const int UsualFenceBlocks = 20;

    private const int UsualWarmUp = 256;
    private const double GreatestStretch = 4;

    // A signal that only repeats itself has no novelty at all. Its fence is a hundredth of its features' width.
    private const float LeastFenceWidth = 0.01f;

    private readonly DetectorOptions _options;
    private readonly RecentPoints _recent;

    // The kernel starts halfway through warm-up, so that the fence has seen real scores when warm-up ends.
    private readonly int _firstPoints;

    // The last two novelties, newest first.
    private readonly float[] _previous = new float[2];

    // The first row that makes a whole point, and the row after the last one in the kernel's window.
    private readonly long _start;
    private long _end;

    public Model(IEnumerable<Feature> features, long firstRow, DetectorOptions options, Geometry geometry)
    {
        _options = options;
        _end = _start = firstRow + options.Shingle - 1;
        var warmUp = WarmUpPoints(options);
        _firstPoints = Math.Max(warmUp / 2, options.SampleSize + 1 ?? 0);
        ReadyRow = _start + warmUp;
        Scaler = new(features, options);
        Ladder = new(options, Scaler.Dimensions, _firstPoints, geometry);
        _recent = new(options.Window, Scaler.Dimensions, Scaler.Lags, geometry);

        var blockLength = Math.Min(Spread.BlockLength, warmUp / 2);
        var blocks = Math.Max(UsualFenceBlocks, options.Window / blockLength);
        var leastWidth = options.Scaling == Scaling.None ? float.Epsilon : LeastFenceWidth;

        // A blip is likelier than a run to be a feature's heavy tail, so it is held against a higher peak.
        SingleFence = new(blockLength, blocks, _recent.PointQuorum, peakShare: 0.75, leastWidth);
        RunFence = new(blockLength, blocks, _recent.PointQuorum, peakShare: 0.5, leastWidth);
    }

    /// <summary>The first row after warm-up.</summary>
    public long ReadyRow { get; }

    public Scaler Scaler { get; }

    public Ladder Ladder { get; }

    /// <summary>The fence for one reading's novelty.</summary>
    public Fence SingleFence { get; }

    /// <summary>The fence for the least novelty of three readings in a row.</summary>
    public Fence RunFence { get; }

    /// <summary>The oldest row in the kernel's window.</summary>
    public long WindowStart => Math.Max(_start, _end - _options.Window);

    public long Bytes => Ladder.Bytes + (2L * sizeof(float) * _options.Window * Scaler.Dimensions);

    public static int WarmUpPoints(DetectorOptions options) => Math.Min(options.Window, Math.Max(UsualWarmUp, 4 * options.SampleSize ?? 0));

    /// <summary>Scores a row on arrival, against what was learnt before it. Null until there is a kernel.</summary>
    public Assessment? Assess(long row)
    {
        if (_end == _start)
        {
            return null;
        }

        var point = Scaler.Project(row);
        var score = Ladder.Score(point);
        var novelty = _recent.Distance(point, score.Distance);
        _recent.Window.Add(point);
        return new(score.Normality, score.Rarity, score.Distance, novelty, Math.Min(novelty, Math.Min(_previous[0], _previous[1])));
    }

    /// <summary>Learns the row that was assessed last, and slides the window if that completes a step.</summary>
    /// <returns>Whether it did.</returns>
    public bool Learn(long row, Assessment? assessment)
    {
        if (assessment is { } assessed)
        {
            (_previous[0], _previous[1]) = (assessed.Novelty, _previous[0]);
            SingleFence.Add(assessed.Novelty);
            RunFence.Add(assessed.RunNovelty);
        }

        if (row + 1 < NextStepEnd())
        {
            return false;
        }

        Slide(row + 1);
        return true;
    }

    /// <summary>As <see cref="Ladder.Isolate"/>, but gives the centres' rows.</summary>
    public double Isolate(Span<long> rows)
    {
        var isolation = Ladder.Isolate(rows);
        foreach (ref var row in rows)
        {
            row = _end - 1 - row;
        }

        return isolation;
    }

    // While the window grows it at most doubles, however long the step.
    private long NextStepEnd() => _end + (_end == _start ? _firstPoints : Math.Min(_options.Step, _end - _start));

    private void Slide(long end)
    {
        var (kernel, previousEnd) = (Ladder.Kernel, _end);
        _end = end;
        if (kernel.Window.Count < kernel.Window.Capacity)
        {
            Scaler.Fit(WindowStart, end, force: true);
            Rebuild();
        }
        else if (Scaler.IsDue(previousEnd, end) && Scaler.Fit(WindowStart, end, force: false))
        {
            // The fences have seen distances in the old scale.
            var spacing = Ladder.Spacing();
            Rebuild();
            var stretch = Math.Clamp(Ladder.Spacing() / spacing, 1 / GreatestStretch, GreatestStretch);
            SingleFence.Stretch(stretch);
            RunFence.Stretch(stretch);
        }
        else
        {
            Scaler.AddTo(kernel.Window, previousEnd, end);
            kernel.Update(kernel.Window.Newest(_options.Step));
            Ladder.Refresh(_options.Step);
        }
    }

    private void Rebuild()
    {
        Refill(0, _end);
        Ladder.Kernel.Initialise();
        Ladder.Refresh(Ladder.Kernel.Window.Count);
    }

    private void Refill(int firstSlot, long nextRow)
    {
        Ladder.Kernel.Window.Rewind(firstSlot);
        Scaler.AddTo(Ladder.Kernel.Window, WindowStart, _end);
        _recent.Window.Rewind();
        Scaler.AddTo(_recent.Window, Math.Max(WindowStart, nextRow - _recent.Window.Capacity), nextRow);
    }
}
