using IdkS.Kernel;
using IdkS.Kernel.Vectors;
using IdkS.Meaning;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS.Learning;

/// <summary>All that is learnt from a stream's rows, for one set of features and settings. It takes the rows in order.</summary>
internal sealed partial class Model
{
    private const int UsualWarmUp = 256;
    private const double GreatestStretch = 4;

    /// <summary>A shingle's newest reading is not what makes it strange, if under this share as far off as an older one.</summary>
    private const double StaleShare = 0.125;

    private readonly DetectorOptions _options;
    private readonly RecentPoints _recent;

    // The kernel starts halfway through warm-up, so that the fence has seen real scores when warm-up ends.
    private readonly int _firstPoints;

    // The first row that makes a whole point, and the row after the last one in the kernel's window.
    private readonly long _start;
    private long _end;

    // Whether the row assessed last gave a novelty to learn.
    private bool _hasNovelty;

    // The recent points follow the stream even while it is not learnt. They are then in no row.
    private bool _followsUnlearnt;

    public Model(History history, int features, long firstRow, DetectorOptions options, Geometry geometry)
    {
        _options = options;
        _end = _start = firstRow + options.Shingle - 1;
        var warmUp = WarmUpPoints(options);
        _firstPoints = Math.Max(warmUp / 2, options.SampleSize + 1 ?? 0);
        ReadyRow = _start + warmUp;
        Scaler = new(history.Features.Take(features).Select(feature => feature.Judged), options);
        Ladder = new(options, Scaler.Dimensions, _firstPoints, geometry);
        _recent = new(options.Window, Scaler.Dimensions, Scaler.Lags, geometry);
        Relations = features > 1 ? new(Scaler, Ladder, history.Faulty) : null;
    }

    /// <summary>The first row after warm-up.</summary>
    public long ReadyRow { get; }

    public Scaler Scaler { get; }

    public Ladder Ladder { get; }

    public int Features => Scaler.Axes.Length;

    /// <summary>Null for a stream of one feature.</summary>
    public Relations? Relations { get; }

    /// <summary>How far the row assessed last is from all others, as evidence.</summary>
    public SignalBars Novelty { get; } = new(Signal.Novelty, Signal.Novelty);

    public bool HasKernel => _end > _start;

    /// <summary>The row after the last one in the kernel's window.</summary>
    public long WindowEnd => _end;

    /// <summary>The oldest row in the kernel's window.</summary>
    public long WindowStart => Math.Max(_start, _end - _options.Window);

    public long Bytes => Ladder.Bytes + (Relations?.Bytes ?? 0) + _recent.Window.Bytes;

    public static int WarmUpPoints(DetectorOptions options) => Math.Min(options.Window, Math.Max(UsualWarmUp, 4 * options.SampleSize ?? 0));

    /// <summary>A model that has silently seen the stored rows before one. Its fences fit it, so a change raises no alarms.</summary>
    public static Model Replay(History history, int features, long end, DetectorOptions options, Geometry geometry, bool keepsTables)
    {
        var model = new Model(history, features, history.Start, options, geometry);
        model.Ladder.Kernel.KeepsTables = keepsTables;
        for (var row = history.Start; row < end; row++)
        {
            model.Assess(row);
            model.Learn(row);
        }

        return model;
    }

    /// <summary>Scores a row on arrival, against what was learnt before it. Null until there is a kernel.</summary>
    /// <param name="row">The row.</param>
    /// <param name="isSound">Whether it measured something new. Otherwise it gives no signal.</param>
    /// <param name="isKept">False if the row will be dropped, and not learnt.</param>
    public Assessment? Assess(long row, bool isSound = true, bool isKept = true)
    {
        if (!HasKernel)
        {
            return null;
        }

        var point = _followsUnlearnt ? Scaler.ProjectAfter(_recent.Newest, row) : Scaler.Project(row);
        _followsUnlearnt = !isKept;
        var score = Ladder.Score(point);
        var novelty = _recent.Distance(point, score.Distance);
        _recent.Window.Add(point);
        Relations?.Measure(point, _end);
        Novelty.Clear();
        if (_hasNovelty = isSound)
        {
            Novelty.Measure(Signal.Novelty, novelty);
        }

        return new(score.Normality, score.Rarity, novelty);
    }

    /// <summary>Goes back to the rows before one, when learning resumes.</summary>
    /// <returns>Whether there was anything to forget.</returns>
    public bool TryForgetUnlearnt(long row)
    {
        if (!_followsUnlearnt)
        {
            return false;
        }

        _followsUnlearnt = false;
        _recent.Clear();
        RefillRecent(row);
        return true;
    }

    /// <summary>Measures the relations of a stored row again, as if it were the one assessed last. Nothing is learnt.</summary>
    /// <returns>False if the row is older than the window.</returns>
    public bool Revisit(long row)
    {
        if (row >= WindowStart)
        {
            var point = Scaler.Project(row);
            Ladder.Score(point);
            Relations?.Measure(point, _end);
        }

        return row >= WindowStart;
    }

    /// <summary>How far a feature of the row assessed last is above what the others imply, in units of the doubt.</summary>
    public float Misfit(int feature) => Relations!.Misfits[Scaler.PlaceOf(feature)];

    /// <summary>What the other features of the row assessed last imply for one.</summary>
    public double Implied(int feature, long row)
    {
        var axis = Scaler.Axes[Scaler.PlaceOf(feature)];
        return axis.Feature.ValueAt(row) - (Relations!.Excesses[Scaler.PlaceOf(feature)] * (double)axis.Scale);
    }

    /// <summary>What each feature adds to one, by the straight line and in their own units. Null if it has no relations.</summary>
    public double[]? Slopes(int feature) => Relations is null || feature >= Features ? null :
    [
        .. Enumerable.Range(0, Features).Select(Scaler.PlaceOf).Select(from => Interpreter.Bounded(
            Relations.Line.Slope(from, Scaler.PlaceOf(feature)) * Scaler.Axes[from].PerUnit * Scaler.Axes[Scaler.PlaceOf(feature)].Scale)),
    ];

    /// <summary>The feature of the row assessed last that is furthest from the kernel's nearest centres, and what it reads there.</summary>
    /// <remarks>In a shingle it is stale if an older reading is far stranger than the newest.</remarks>
    public (int Feature, double Expected, bool IsStale) Strangest(long row)
    {
        var (finest, window, axes) = (Ladder.Scorers[^1], Ladder.Kernel.Window, Scaler.Axes.Length);
        var point = _recent.Newest;
        Span<float> squares = stackalloc float[axes], values = stackalloc float[Math.Min(finest.Count, ArrivalScorer.LaneGroup)];
        for (var lane = 0; lane < values.Length; lane++)
        {
            var centre = window[finest.Slot(lane, finest.NearestCentre(lane))];
            for (var at = 0; at < point.Length; at++)
            {
                squares[at % axes] += (point[at] - centre[at]) * (point[at] - centre[at]) / point.Length;
            }
        }

        var place = 0;
        for (var other = 1; other < axes; other++)
        {
            place = squares[other] > squares[place] ? other : place;
        }

        var axis = Scaler.Axes[place];
        var (expected, largest) = (0f, 0f);
        for (var lag = Scaler.Lags - 1; lag >= 0; lag--)
        {
            for (var lane = 0; lane < values.Length; lane++)
            {
                values[lane] = axis.Feature[_end - 1 - window.Age(finest.Slot(lane, finest.NearestCentre(lane))) - lag];
            }

            expected = Statistics.Median(values);
            largest = Math.Max(largest, Math.Abs(axis.Feature[row - lag] - expected));
        }

        return (axis.Number, axis.Feature.Origin + expected, Math.Abs(axis.Feature[row] - expected) < StaleShare * largest);
    }

    /// <summary>Learns the row that was assessed last, and slides the window if that completes a step.</summary>
    /// <returns>Whether it did.</returns>
    public bool Learn(long row)
    {
        if (HasKernel)
        {
            Ladder.Remember();
        }

        if (_hasNovelty)
        {
            Novelty.Learn();
        }

        var slides = row + 1 >= NextStepEnd();
        if (slides)
        {
            Slide(row + 1);
        }

        Novelty.CloseFullBlock(isInFault: false);
        return slides;
    }

    // While the window grows it at most doubles, however long the step.
    private long NextStepEnd() => _end + (_end == _start ? _firstPoints : Math.Min(_options.Step, _end - _start));

    private void Slide(long end)
    {
        var (kernel, previousEnd) = (Ladder.Kernel, _end);
        var isGrowing = kernel.Window.Count < kernel.Window.Capacity;
        _end = end;
        if (isGrowing)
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
            Novelty.Stretch(stretch);
        }
        else
        {
            kernel.Update(
                _options.Step,
                (Scaler, previousEnd, end),
                static (window, rows) => rows.Scaler.AddTo(window, rows.previousEnd, rows.end));
            Ladder.Refresh(_options.Step);
            Relations?.Refresh(kernel.Window.Newest(_options.Step), end);
        }
    }

    private void Rebuild()
    {
        Refill(0, _end);
        Ladder.Kernel.Initialise();
        Ladder.Refresh(Ladder.Kernel.Window.Count);
        Relations?.Fit(_end);
    }

    private void Refill(int firstSlot, long nextRow)
    {
        Ladder.Kernel.Window.Rewind(firstSlot);
        Scaler.AddTo(Ladder.Kernel.Window, WindowStart, _end);
        _recent.Window.Rewind();
        RefillRecent(nextRow);
    }

    private void RefillRecent(long nextRow) =>
        Scaler.AddTo(_recent.Window, Math.Max(WindowStart, nextRow - _recent.Window.Capacity), nextRow);
}
