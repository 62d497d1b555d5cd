using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json;
using IdkS.Kernel;
using IdkS.Kernel.Vectors;
using IdkS.Readings;

namespace IdkS;

/// <summary>Finds anomalies in one stream of readings.</summary>
public sealed class Detector
{
    /// <summary>The most features that a stream can have.</summary>
    public const int MaxFeatures = History.MaxFeatures;

    private readonly History _history;
    private readonly Feature _scores;
    private readonly Feature _distances;
    private ArrivalScorer[]? _rungs;
    private Spread[] _spreads = [];
    private long _built;
    private long _episode;
    private long _lastAnomaly;
    private double _fence;

    /// <summary>Starts a stream.</summary>
    public Detector(DetectorOptions? options = null)
    {
        Options = options ?? new();
        Options.Validate();
        _history = new(Options.Window + Options.Step);
        _scores = new("", 0, 0, _history.Capacity);
        _distances = new("", 0, 0, _history.Capacity);
    }

    /// <summary>The settings.</summary>
    public DetectorOptions Options { get; private set; }

    /// <summary>The features' names.</summary>
    public IReadOnlyList<string> Features => [.. _history.Features.Select(feature => feature.Name)];

    /// <summary>Each feature's latest value.</summary>
    public IReadOnlyList<double> LastValues => [.. _history.Features.Select(feature => feature.Last)];

    /// <summary>Readings so far.</summary>
    public long Readings => _history.End;

    /// <summary>Readings before the first score.</summary>
    public int WarmUpReadings => Math.Min(256, Options.Window);

    /// <summary>Whether warm-up is over.</summary>
    public bool IsReady => Readings >= WarmUpReadings;

    internal long ApproximateBytes => 100_000 + (_history.Features.Count * 30_000L);

    /// <summary>Opens a saved state.</summary>
    public static Detector Load(ReadOnlySpan<byte> state)
    {
        if (state.Length < 8 || Crc32.HashToUInt32(state[..^4]) != BitConverter.ToUInt32(state[^4..]))
        {
            throw new InvalidDataException("The state's checksum is wrong.");
        }

        using var reader = new BinaryReader(new MemoryStream(state.ToArray()));
        var detector = new Detector(JsonSerializer.Deserialize<DetectorOptions>(reader.ReadString()));
        detector._history.Restore(reader.ReadInt64(), reader.ReadInt64());
        (detector._built, detector._episode, detector._lastAnomaly) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64());
        detector._fence = reader.ReadDouble();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            detector._history.Add(new(reader.ReadString(), reader.ReadInt64(), reader.ReadDouble(), detector._history.Capacity) { Last = reader.ReadDouble() });
        }

        foreach (var feature in detector._history.Features.Append(detector._scores).Append(detector._distances))
        {
            reader.ReadExactly(MemoryMarshal.AsBytes(feature.Offsets.AsSpan()));
        }

        return detector;
    }

    /// <summary>Whether these features fit.</summary>
    public bool HasRoomFor(ReadOnlySpan<string> names) => _history.HasRoomFor(names);

    /// <summary>Scores a reading, then learns it.</summary>
    public Verdict Observe(ReadOnlySpan<string> names, ReadOnlySpan<double> values)
    {
        _history.Append(names, values);
        var row = Readings - 1;
        var verdict = new Verdict(Readings, null, null, null);
        (_scores[row], _distances[row]) = (float.NaN, 0);
        if (_built > 0)
        {
            _rungs ??= Build();
            var point = Point(row);
            var scores = _rungs.Select(rung => rung.Score(point)).ToArray();
            var distance = scores.TakeLast(3).Average(score => score.Distance);
            var normality = scores.Average(score => score.Normality);
            _distances[row] = (float)distance;
            if (row >= WarmUpReadings)
            {
                _scores[row] = (float)(Math.Log(1 + distance) + 1 - normality);
                verdict = new(Readings, normality, _scores[row], distance > _fence ? Explain(row, distance) : null);
                _scores[row] *= verdict.Anomaly is null ? 1 : -1;
            }
        }

        if (Readings == WarmUpReadings / 2 || Readings == WarmUpReadings || (IsReady && Readings - _built >= Options.Step))
        {
            var from = Math.Max(0, Readings - Options.Window);
            var sorted = Enumerable.Range(0, (int)(Readings - from)).Select(index => _distances[from + index]).Order().ToArray();
            _fence = (4 * sorted[sorted.Length * 99 / 100]) - (3 * sorted[sorted.Length * 9 / 10]);
            (_built, _rungs) = (Readings, null);
        }

        return verdict;
    }

    /// <summary>Changes the settings.</summary>
    public void Reconfigure(DetectorOptions options)
    {
        if (options != Options)
        {
            options.Validate();
            _history.Resize(options.Window + options.Step);
            _scores.Resize(_history.Capacity, _history.Start, Readings);
            _distances.Resize(_history.Capacity, _history.Start, Readings);
            (Options, _rungs) = (options, null);
        }
    }

    /// <summary>Copies the recent readings.</summary>
    public WindowSnapshot Snapshot()
    {
        var from = Math.Max(_history.Start, Readings - Options.Window);
        T[] Column<T>(Func<long, T> value) => [.. Enumerable.Range(0, (int)(Readings - from)).Select(index => value(from + index))];
        return new(
            from + 1,
            Features,
            [.. _history.Features.Select(feature => Column(row => row < feature.FirstRow ? double.NaN : feature.Origin + feature[row]))],
            Column(row => (double)Math.Abs(_scores[row])),
            Column(row => _scores[row] < 0));
    }

    /// <summary>Saves the state.</summary>
    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(JsonSerializer.Serialize(Options));
        writer.Write(MemoryMarshal.AsBytes<long>([_history.Start, _history.End, _built, _episode, _lastAnomaly]));
        writer.Write(_fence);
        writer.Write(_history.Features.Count);
        foreach (var feature in _history.Features)
        {
            writer.Write(feature.Name);
            writer.Write(feature.FirstRow);
            writer.Write(feature.Origin);
            writer.Write(feature.Last);
        }

        foreach (var feature in _history.Features.Append(_scores).Append(_distances))
        {
            writer.Write(MemoryMarshal.AsBytes(feature.Offsets.AsSpan()));
        }

        writer.Write(Crc32.HashToUInt32(bytes.ToArray()));
        return bytes.ToArray();
    }

    internal void Trim() => _rungs = null;

    private float[] Point(long row) =>
        [.. _spreads.Select((spread, f) => (float)Math.Clamp((_history.Features[f][row] - spread.Mean) / (spread.Deviation > 0 ? spread.Deviation : 1), -1e15, 1e15))];

    private ArrivalScorer[] Build()
    {
        var from = Math.Max(_built - Options.Window, Readings - _history.Capacity);
        from = Math.Max(from, 0);
        _spreads = [.. _history.Features.Where(feature => feature.FirstRow < _built).Select(feature => Spread.Of(feature, from, _built))];
        var window = new SlidingWindow((int)(_built - from), _spreads.Length);
        for (var row = from; row < _built; row++)
        {
            window.Add(Point(row));
        }

        int[] sizes = [2, 4, 8, 16, 32, 64];
        var kernel = new IsolationKernel(window, 1, sizes.Where(size => size < window.Count).SelectMany(size => Enumerable.Repeat(size, 16)), new((ulong)_built), Geometry.Fastest);
        kernel.Initialise();
        var rungs = kernel.Partitionings.Chunk(16).Select(rung => new ArrivalScorer(kernel, rung)).ToArray();
        Array.ForEach(rungs, rung => rung.Refresh(new(0, window.Capacity, window.Capacity)));
        kernel.Trim();
        return rungs;
    }

    private Anomaly Explain(long row, double distance)
    {
        _episode = _lastAnomaly > 0 && Readings - _lastAnomaly <= 10 ? _episode : Readings;
        _lastAnomaly = Readings;
        var point = Point(row);
        var total = point.Sum(value => (double)value * value) + 1e-12;
        var causes = point.Select((value, f) => new Contribution(
            _history.Features[f].Name, _history.Features[f].Last, _history.Features[f].Origin + _spreads[f].Mean, (double)value * value / total));
        return new(1 - (1 / (1 + Math.Log(1 + distance - _fence))), _episode, [.. causes.OrderByDescending(cause => cause.Share).Take(5)]);
    }
}
