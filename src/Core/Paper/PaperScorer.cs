using System.Runtime.InteropServices;
using IdkS.Kernel;
using IdkS.Kernel.Vectors;
using IdkS.Readings;

namespace IdkS;

internal enum PaperMethod
{
    /// <summary>IDK-S: slide the window, update incrementally, then score the new step.</summary>
    Paper,

    /// <summary>The same, but with a new model for every window.</summary>
    Retrain,

    /// <summary>One model of the whole data set.</summary>
    Offline,
}

internal sealed class PaperScorer(PaperMethod method, DetectorOptions options)
{
    private readonly List<double[]> _rows = [];
    private readonly History _history = new(1);
    private IsolationKernel? _kernel;
    private double[] _scale = [];

    public ReadOnlySpan<double> Add(ReadOnlySpan<string> names, ReadOnlySpan<double> values)
    {
        _history.Append(names, values);
        _rows.Add([.. _history.Features.Select(feature => feature.Last)]);
        return _rows.Count == (_kernel is null ? options.Window : options.Step) ? Finish() : [];
    }

    public ReadOnlySpan<double> Finish()
    {
        if (_rows.Count == 0)
        {
            return [];
        }

        if (_kernel is null)
        {
            _scale = [.. _rows[0].Select((_, f) => Math.Max(1e-9, Math.Sqrt(_rows.Average(r => r[f] * r[f]) - Math.Pow(_rows.Average(r => r[f]), 2))))];
        }

        List<float> points = [.. _rows.SelectMany(row => _scale.Select((scale, f) => (float)(row[f] / scale)))];
        var scores = new double[_rows.Count];
        var retrain = _kernel is null || method != PaperMethod.Paper;
        _kernel ??= new(new(_rows.Count, _scale.Length), options.Step, Enumerable.Repeat(Math.Min(_rows.Count, options.SampleSize ?? 8), options.Partitionings), new((ulong)options.Seed), Geometry.Fastest);
        var slots = retrain ? _kernel.Window.Add(CollectionsMarshal.AsSpan(points)) : _kernel.Slide(CollectionsMarshal.AsSpan(points));
        if (retrain)
        {
            _kernel.Initialise();
        }

        _kernel.Score(slots, scores);
        _rows.Clear();
        return scores;
    }
}
