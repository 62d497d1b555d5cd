using IdkS.Detection;
using IdkS.Kernel.Vectors;
using IdkS.Learning;
using IdkS.Readings;
using IdkS.Settings;
using IdkS.State;

namespace IdkS;

/// <summary>Finds and explains anomalies in one stream of readings, with no labels and no tuning.</summary>
/// <remarks>
/// Each reading is scored on arrival, then learnt. Results depend only on the settings and the readings, not on the processor
/// or on when the detector was saved and loaded. An instance is not thread-safe.
/// </remarks>
public sealed class Detector
{
    /// <summary>The most features that a stream can have.</summary>
    public const int MaxFeatures = History.MaxFeatures;

    private readonly Geometry _geometry;
    private readonly History _history;
    private Journal _journal;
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
        _journal = new(options.Window);
    }

    /// <summary>The settings in force.</summary>
    public DetectorOptions Options { get; private set; }

    /// <summary>The features seen so far, in order of first appearance, then of name.</summary>
    public IReadOnlyList<string> Features => [.. _history.Features.Select(feature => feature.Name)];

    /// <summary>The latest value of each of <see cref="Features"/>.</summary>
    public IReadOnlyList<double> LastValues => [.. _history.Features.Select(feature => feature.Last)];

    /// <summary>Those of <see cref="Features"/> that have stopped arriving. Their last values are stale.</summary>
    public IReadOnlyList<string> MissingFeatures { get; } = [];

    /// <summary>What each of <see cref="Features"/> is taken for.</summary>
    public IReadOnlyList<FeatureType> FeatureTypes => [.. Features.Select(name => Options.FeatureTypes.GetValueOrDefault(name))];

    /// <summary>How many readings have been observed.</summary>
    public long Readings => _history.End;

    /// <summary>How many readings a new stream needs before it gives scores.</summary>
    public int WarmUpReadings => Model.WarmUpPoints(Options) + Options.Shingle - 1;

    /// <summary>Whether the next reading will be scored.</summary>
    public bool IsReady => Readings >= _model?.ReadyRow;

    /// <summary>
    /// Gives up the kernel's tables, 1.5 MB at the defaults, and makes each step rebuild them. No result changes.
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
        (_model?.Bytes ?? 0) + (sizeof(float) * (long)_history.Capacity * (_history.Features.Count + 1))
        + _history.Features.Sum(feature => 200 + (sizeof(char) * feature.Name.Length));

    /// <summary>Opens a state that <see cref="Save"/> gave, in this release or an earlier one.</summary>
    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    /// <exception cref="StateVersionException">The state comes from a newer release.</exception>
    public static Detector Load(ReadOnlySpan<byte> state)
    {
        var reader = new StateReader(state);
        var detector = new Detector(OptionsFormat.Restore(ref reader));
        detector._history.Restore(ref reader);
        detector._journal.Restore(ref reader, detector.Readings);
        detector._model = detector.Readings > 0 ? Model.Restore(ref reader, detector._history, detector.Options, detector._geometry) : null;
        reader.Finish();
        return detector;
    }

    /// <summary>Gives the whole state, versioned and checksummed.</summary>
    public byte[] Save()
    {
        var writer = new StateWriter(expectedBytes: (sizeof(float) * _history.Features.Count * (int)(Readings - _history.Start)) + 32_768);
        OptionsFormat.Save(writer, Options);
        _history.Save(writer);
        _journal.Save(writer);
        _model?.Save(writer);
        return writer.Finish();
    }

    /// <summary>Whether a reading with these features keeps the stream within <see cref="MaxFeatures"/>.</summary>
    public bool HasRoomFor(ReadOnlySpan<string> names) => _history.HasRoomFor(names);

    /// <summary>Scores a reading, then learns it.</summary>
    /// <param name="names">The reading's features, in any order. A new feature counts once it has about 100 readings.</param>
    /// <param name="values">A value for each name. A feature that is absent, NaN or infinite keeps its last value.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, there is no room for the features, or the stream's first reading has no finite value. Nothing is learnt.
    /// </exception>
    public Verdict Observe(ReadOnlySpan<string> names, ReadOnlySpan<double> values) => Observe(names, values, null, null);

    /// <summary>Scores a reading that has a time, then learns it.</summary>
    public Verdict Observe(ReadOnlySpan<string> names, ReadOnlySpan<double> values, DateTimeOffset? time, DateTimeOffset? receivedAt)
    {
        var row = Readings;
        _history.Append(names, values);
        _model ??= new(_history.Features, row, Options, _geometry);

        _model.Ladder.Kernel.KeepsTables = !Frugal;
        var assessment = _model.Assess(row);
        var verdict = row >= _model.ReadyRow && assessment is { } assessed ? Judge(_model, row, assessed) : new(row + 1, null, null, null);
        _journal.Record(row, verdict.Score ?? double.NaN, verdict.Anomaly is not null);
        if (_model.Learn(row, assessment))
        {
            AdmitLateFeatures(_model.Scaler.Axes.Length);
        }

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
            _journal = _journal.Resized(options.Window, Readings);
            _model = _model is null ? null : Replay(_model.Scaler.Axes.Length);
        }
    }

    /// <summary>Copies the latest window of readings, with what was said of them.</summary>
    public WindowSnapshot Snapshot()
    {
        var from = Math.Max(_history.Start, Readings - Options.Window);
        T[] Column<T>(Func<long, T> cell) => [.. Enumerable.Range(0, (int)(Readings - from)).Select(index => cell(from + index))];
        var values = _history.Features.Select(feature => Column(row => row < feature.FirstRow ? double.NaN : feature.ValueAt(row)));
        return new(from + 1, Features, [.. values], Column(_journal.ScoreAt), Column(_journal.AlarmedAt));
    }

    private Verdict Judge(Model model, long row, Assessment assessment)
    {
        var alarm = AlarmRule.Judge(model, row, assessment, Options);
        var anomaly = alarm is null ? null : new Anomaly(alarm.Severity, _journal.Join(row + 1), alarm.Features);
        return new(row + 1, assessment.Normality, assessment.Score, anomaly);
    }

    private void AdmitLateFeatures(int admitted)
    {
        var features = _history.Features;
        var count = admitted;
        for (; count < features.Count && Readings - features[count].FirstRow >= Math.Min(Spread.BlockLength, Options.Window); count++)
        {
            features[count].Backfill(_history.Start, Readings);
        }

        _model = count > admitted ? Replay(count) : _model;
    }

    // A new model that has silently seen the stored rows has fences that fit it, so a change causes no burst of alarms.
    private Model Replay(int features)
    {
        var model = new Model(_history.Features.Take(features), _history.Start, Options, _geometry);
        for (var row = _history.Start; row < Readings; row++)
        {
            model.Learn(row, model.Assess(row));
        }

        return model;
    }
}
