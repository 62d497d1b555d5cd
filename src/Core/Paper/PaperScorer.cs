using IdkS.Kernel;
using IdkS.Kernel.Points;
using IdkS.Kernel.Vectors;
using IdkS.Learning;
using IdkS.Readings;

namespace IdkS;

/// <summary>Scores a stream as the paper's experiments do: with one ψ, a step at a time, and with no alarms.</summary>
/// <remarks>The first window is scored against itself, and only the features that appear in it are used.</remarks>
internal sealed class PaperScorer(PaperMethod method, DetectorOptions options)
{
    private const int DefaultSampleSize = 8;

    private readonly History _history = new(options.RowsHeld);
    private (Scaler Scaler, IsolationKernel Kernel)? _model;
    private double[] _normalities = [];
    private long _scored;

    /// <summary>Takes a reading, and gives the normalities of the readings that can now be scored, oldest first.</summary>
    public ReadOnlySpan<double> Add(ReadOnlySpan<string> names, ReadOnlySpan<double> values)
    {
        if (method == PaperMethod.Offline && _history.End + options.Shingle > _history.Capacity)
        {
            _history.Resize(2 * _history.Capacity);
        }

        _history.Append(names, values);
        _history.KeepNewest();
        return method != PaperMethod.Offline && _history.End - _scored == (_model is null ? options.Window : options.Step) ? Finish() : [];
    }

    /// <summary>Gives the normalities of all readings that are still waiting.</summary>
    public ReadOnlySpan<double> Finish()
    {
        var count = (int)(_history.End - _scored);
        if (count == 0)
        {
            return [];
        }

        if (_model is var (scaler, kernel))
        {
            ScoreStep(scaler, kernel, _normalities.AsSpan(0, count));
        }
        else
        {
            _normalities = new double[count];
            _model = ScoreFirstWindow(count);
        }

        _scored = _history.End;
        return _normalities.AsSpan(0, count);
    }

    private (Scaler, IsolationKernel) ScoreFirstWindow(int count)
    {
        _history.Reserve(_history.Capacity);
        foreach (var feature in _history.Features)
        {
            feature.Backfill(0, count);

            // The first shingles look back before the first row, and find that row again.
            for (var lag = 1; lag < options.Shingle; lag++)
            {
                feature[_history.Capacity - lag] = feature[0];
            }
        }

        var scaler = new Scaler(_history.Features, options);
        var window = new SlidingWindow(count, scaler.Dimensions);
        scaler.Fit(0, count, force: true);
        scaler.AddTo(window, 0, count);

        // A whole data set's feature map would not fit in memory, so offline IDK takes its partitionings one at a time.
        var rounds = method == PaperMethod.Offline ? options.Partitionings : 1;
        var sizes = Enumerable.Repeat(Math.Min(count, options.SampleSize ?? DefaultSampleSize), options.Partitionings / rounds);
        var kernel = new IsolationKernel(window, options.Step, sizes, new((ulong)options.Seed), Geometry.Fastest);
        var round = new double[count];
        for (var done = 1; done <= rounds; done++)
        {
            kernel.Initialise();
            kernel.Score(window.Newest(count), round);
            for (var point = 0; point < count; point++)
            {
                _normalities[point] += (round[point] - _normalities[point]) / done;
            }
        }

        return (scaler, kernel);
    }

    private void ScoreStep(Scaler scaler, IsolationKernel kernel, Span<double> normalities)
    {
        var (window, end) = (kernel.Window, _history.End);
        var rescaled = scaler.IsDue(_scored, end) && scaler.Fit(end - window.Capacity, end, force: false);
        if (rescaled || method == PaperMethod.Retrain)
        {
            scaler.AddTo(window, rescaled ? end - window.Capacity : _scored, end);
            kernel.Initialise();
        }
        else
        {
            kernel.Update(
                normalities.Length, (scaler, _scored, end), static (full, rows) => rows.scaler.AddTo(full, rows._scored, rows.end));
        }

        kernel.Score(window.Newest(normalities.Length), normalities);
    }
}
