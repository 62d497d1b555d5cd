using IdkS.Kernel.Vectors;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS.Learning;

/// <summary>All that is learnt from a stream's rows, for one set of features and settings. It takes the rows in order.</summary>
internal sealed partial class Model
{
    private const int UsualWarmUp = 256;
    private const double GreatestStretch = 4;

    // In radii of the nearest spheres.
    private const double Apart = 7;

    private readonly DetectorOptions _options;
    private readonly RecentPoints _recent;

    // The kernel starts halfway through warm-up, so that the fence has seen real scores when warm-up ends.
    private readonly int _firstPoints;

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
    }

    /// <summary>The first row after warm-up.</summary>
    public long ReadyRow { get; }

    public Scaler Scaler { get; }

    public Ladder Ladder { get; }

    /// <summary>That of the row assessed last.</summary>
    public float Novelty { get; private set; }

    /// <summary>The fence for the novelty of a reading.</summary>
    public Panel Panel { get; } = new(Signal.Novelty, Signal.Novelty);

    /// <summary>The oldest row in the kernel's window.</summary>
    public long WindowStart => Math.Max(_start, _end - _options.Window);

    public long Bytes => Ladder.Bytes + (2L * sizeof(float) * _options.Window * Scaler.Dimensions);

    public static int WarmUpPoints(DetectorOptions options) => Math.Min(options.Window, Math.Max(UsualWarmUp, 4 * options.SampleSize ?? 0));

    /// <summary>Scores a row on arrival, against what was learnt before it. Null until there is a kernel.</summary>
    /// <param name="row">The row.</param>
    /// <param name="isSound">Whether it measured something new. Otherwise it gives no signal.</param>
    public Assessment? Assess(long row, bool isSound = true)
    {
        if (_end == _start)
        {
            return null;
        }

        var point = Scaler.Project(row);
        var score = Ladder.Score(point);
        var novelty = _recent.Distance(point, score.Distance);
        _recent.Window.Add(point);
        Novelty = novelty;
        Panel.ClearNotes();
        if (isSound)
        {
            Panel.Begin();
            Panel.Measure(Signal.Novelty, NoveltyOf(part: 1));
        }

        return new(score.Normality, score.Rarity, novelty);
    }

    /// <summary>Learns the row that was assessed last, and slides the window if that completes a step.</summary>
    /// <returns>Whether it did.</returns>
    public bool Learn(long row)
    {
        if (row + 1 < NextStepEnd())
        {
            return false;
        }

        Slide(row + 1);
        return true;
    }

    /// <summary>The kernel's signal for the row assessed last, were only a part of its distance to count.</summary>
    public double NoveltyOf(double part)
    {
        // A reading that breaks a correlation is no further out than one in the tail, but its nearest spheres are far smaller.
        // While the window grows, the spheres' sizes say less.
        var novelty = part * Novelty;
        if (novelty <= Panel[Signal.Novelty].Ordinary || Scaler.Dimensions == 1)
        {
            return novelty;
        }

        var apart = part * Ladder.Isolation() / Apart * Math.Min(1, 2.0 * Ladder.Kernel.Window.Count / _options.Window);
        return novelty * Math.Clamp(apart * apart, 1, 9);
    }

    /// <summary>For the row assessed last: the row of the nearest centre in each fine partitioning.</summary>
    public void FindNeighbours(Span<long> rows)
    {
        Ladder.FindNeighbours(rows);
        foreach (ref var row in rows)
        {
            row = _end - 1 - row;
        }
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
            Panel.Stretch(stretch);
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
