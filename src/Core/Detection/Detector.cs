using IdkS.Alarms;
using IdkS.Episodes;
using IdkS.Kernel.Vectors;
using IdkS.Learning;
using IdkS.Readings;
using IdkS.Time;

namespace IdkS;

/// <summary>Finds and explains anomalies in one stream of readings, with no labels and no tuning.</summary>
/// <remarks>
/// Each reading is scored on arrival, then learnt. Results depend only on the settings and the readings, not on the processor
/// or on when the detector was saved and loaded. An instance is not thread-safe.
/// </remarks>
public sealed partial class Detector : IFaultSource
{
    /// <summary>The most features that a stream can have.</summary>
    public const int MaxFeatures = History.MaxFeatures;

    private readonly Geometry _geometry;
    private readonly History _history;
    private readonly StreamMonitor _monitor;
    private readonly Cadence _cadence = new();
    private readonly EpisodeTracker _episodes = new();
    private RecentVerdicts _verdicts;
    private Model? _model;

    /// <summary>Starts a new stream.</summary>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public Detector(DetectorOptions? options = null)
        : this(options ?? new(), Geometry.Fastest)
    {
    }

    internal Detector(DetectorOptions options, Geometry geometry)
    {
        options.Validate();
        Options = options;
        _geometry = geometry;
        _history = new(options.RowsHeld);
        _monitor = new(_history);
        _verdicts = new(options.Window);
    }

    /// <summary>The settings in force.</summary>
    public DetectorOptions Options { get; private set; }

    /// <summary>The features seen so far, in order of first appearance, then of name.</summary>
    public IReadOnlyList<string> Features => [.. _history.Features.Select(feature => feature.Name)];

    /// <summary>The latest value of each of <see cref="Features"/>.</summary>
    public IReadOnlyList<double> LastValues => [.. _history.Features.Select(feature => feature.Last)];

    /// <summary>Those of <see cref="Features"/> that have stopped arriving. Their last values are stale.</summary>
    public IReadOnlyList<string> MissingFeatures =>
        [.. _monitor.Sensors.Where(sensor => sensor.Signals.IsMissing).Select(sensor => sensor.Feature.Name)];

    /// <summary>What each of <see cref="Features"/> is taken for.</summary>
    public IReadOnlyList<FeatureType> FeatureTypes => [.. _monitor.Sensors.Select(sensor => sensor.Type)];

    /// <summary>How many readings have been observed.</summary>
    public long Readings => _history.End;

    /// <summary>How many readings a new stream needs before it gives scores.</summary>
    public int WarmUpReadings => Model.WarmUpPoints(Options) + Options.Shingle - 1;

    /// <summary>Whether the next reading will be scored.</summary>
    public bool IsReady => Readings >= _model?.ReadyRow;

    /// <summary>
    /// Gives up the kernel's tables, 0.5 MB at the defaults, and makes each step rebuild them. No result changes.
    /// It suits a stream whose readings come seldom. It is not saved.
    /// </summary>
    internal bool Frugal
    {
        get;
        set
        {
            field = value;
            _model?.Ladder.Kernel.KeepsTables = !value;
        }
    }

    internal long ApproximateBytes =>
        (_model?.Bytes ?? 0)
        + _verdicts.Bytes
        + (sizeof(float) * (long)_history.Room * (2 + _history.Features.Sum(feature => feature.Derived is null ? 1 : 2)))
        + _history.Features.Sum(feature => Sensor.ApproximateBytes + (sizeof(char) * feature.Name.Length));

    /// <summary>Whether a reading with these features keeps the stream within <see cref="MaxFeatures"/>.</summary>
    public bool HasRoomFor(ReadOnlySpan<string> names) => _history.HasRoomFor(names);

    /// <summary>Scores a reading, then learns it.</summary>
    /// <param name="names">The reading's features, in any order. A new feature counts once it has about 100 readings.</param>
    /// <param name="values">A value for each name. A feature that is absent, NaN or infinite keeps its last value.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, there is no room for the features, or the stream's first reading has no finite value. Nothing is learnt.
    /// </exception>
    public Verdict Observe(ReadOnlySpan<string> names, ReadOnlySpan<double> values) => Observe(names, values, null, null);

    /// <summary>Scores a reading that has a time, then learns it. With times, a detector knows habits, rates and gaps.</summary>
    /// <param name="names">The reading's features, in any order.</param>
    /// <param name="values">A value for each name.</param>
    /// <param name="time">When the device says it was taken. A time before 2001, or over a day after it was received, is ignored.</param>
    /// <param name="receivedAt">When it was received, by a clock that can be trusted. It stands in for the device's time.</param>
    /// <inheritdoc cref="Observe(ReadOnlySpan{string}, ReadOnlySpan{double})" path="/exception"/>
    public Verdict Observe(ReadOnlySpan<string> names, ReadOnlySpan<double> values, DateTimeOffset? time, DateTimeOffset? receivedAt)
    {
        var verdict = Judge(names, values, time, receivedAt);
        var (moment, last) = (_monitor.Moment, _cadence.LastTakenAt);
        var anomaly = verdict.Anomaly ?? (moment.Pause > 0 ? SilenceBefore(moment.Pause, _cadence.Allowed(last)) : null);
        _cadence.Learn(receivedBefore: null, receivedAt: null, moment.Instant);
        if (anomaly is not null)
        {
            var episode = _episodes.Take(anomaly, Observed, OnsetOf(anomaly));
            verdict = Alarming(verdict, anomaly with { Episode = episode.FirstReading });
        }

        _episodes.Follow(this, new(ReceivedAt: null, moment.Elapsed));
        return verdict;
    }

    /// <summary>Changes the settings. The stored readings stay, and are learnt again if the change calls for it.</summary>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public void Reconfigure(DetectorOptions options)
    {
        options.Validate();
        var reshaped = options.Model != Options.Model;
        Options = options;
        if (reshaped)
        {
            _history.Resize(options.RowsHeld);
            _verdicts = _verdicts.Resized(options.Window, Readings);
        }

        if ((_monitor.Reconfigure(options) || reshaped) && _model is not null)
        {
            _model = Replay(_model.Features, Readings);
        }
    }

    /// <summary>Copies the latest window of readings, with what was said of them.</summary>
    public WindowSnapshot Snapshot()
    {
        var from = Math.Max(_history.Start, Readings - Options.Window);
        T[] Column<T>(Func<long, T> cell) => [.. Enumerable.Range(0, (int)(Readings - from)).Select(index => cell(from + index))];
        double[] Values(Sensor sensor)
        {
            var (feature, last) = (sensor.Feature, sensor.Signals.IsMissing ? sensor.Feature.LastRow : Readings);
            return Column(row => row < feature.FirstRow || row > last ? double.NaN : feature.ValueAt(row));
        }

        return new(from + 1, Features, [.. _monitor.Sensors.Select(Values)], Column(_verdicts.ScoreAt), Column(_verdicts.AlarmedAt))
        {
            Times = Column<DateTimeOffset?>(row =>
                _history.TimeAt(row) is not Moment.NoTime and var time ? DateTimeOffset.FromUnixTimeMilliseconds(time) : null),
        };
    }
}
