using IdkS.Learning;
using IdkS.Readings;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>A stream's clock, its features and the stages of its alarms. <see cref="Detector"/> takes each reading through them.</summary>
internal sealed class StreamMonitor
{
    private readonly History _history;
    private readonly List<Sensor> _sensors = [];
    private readonly AlarmStages _stages;
    private readonly Clock _clock = new();

    public StreamMonitor(History history) => (_history, _stages) = (history, new(history, _sensors));

    public IReadOnlyList<Sensor> Sensors => _sensors;

    /// <inheritdoc cref="Clock.Interval"/>
    public double Interval => _clock.Interval;

    /// <summary>The latest reading's.</summary>
    public Moment Moment { get; private set; }

    /// <summary>Whether the latest reading measured anything new: it is no repeat, and no value in it is void.</summary>
    public bool IsSound { get; private set; }

    /// <summary>Takes the history's newest row, and gives it its time.</summary>
    public void Read(DateTimeOffset? time, DateTimeOffset? receivedAt, bool sameValues, DetectorOptions options)
    {
        Moment = _clock.Place(time, receivedAt, sameValues);
        _history.Stamp(Moment.Time);
        AddSensors(options);
        foreach (var sensor in _sensors)
        {
            sensor.Read(_history.Latest, Moment);
        }
    }

    /// <returns>Whether a feature's type has changed, and with it what the kernel is to see.</returns>
    public bool LearnMeanings()
    {
        var retyped = false;
        foreach (var sensor in _sensors)
        {
            retyped |= sensor.LearnMeaning(_history, _clock, Moment);
        }

        return NoteRetyping(retyped);
    }

    /// <summary>Measures each feature's own signals.</summary>
    public void Measure()
    {
        var isVoid = false;
        foreach (var sensor in _sensors)
        {
            sensor.Measure(_history, Moment);
            isVoid |= sensor.IsVoid;
        }

        (IsSound, _history.Faulty[_history.Latest]) = (Moment.Order != Order.Repeat && !isVoid, isVoid);

        // Over a gap anything may have changed, and gradually.
        if (Moment.Order == Order.Restart)
        {
            Excuse(Aftermath.OfMove);
        }
    }

    /// <summary>Measures how each feature fits the others.</summary>
    public void MeasureRelations(Model model, DetectorOptions options)
    {
        var isKnown = model.Relations is not null && IsSound && !AnyIsOverdue(options);
        for (var number = 0; isKnown && number < model.Features; number++)
        {
            if (_sensors[number].IsFresh)
            {
                _sensors[number].Signals.MeasureMisfit(model.Misfit(number));
            }
        }
    }

    /// <summary>Makes some signals of every feature no news, from the newest row until they have died down.</summary>
    public void Excuse(int signals) => _sensors.ForEach(sensor => sensor.Aftermath.Start(_history.Observed - 1, signals));

    /// <inheritdoc cref="AlarmStages.Judge"/>
    public Anomaly? Judge(Model? model, DetectorOptions options) => _stages.Judge(Moment, model, options);

    /// <summary>Learns the reading judged last.</summary>
    public void Learn()
    {
        _stages.Learn();
        foreach (var sensor in _sensors)
        {
            sensor.Signals.Learn(sensor.Fault.IsConfirmed, sensor.Fault.Departures.IsOff);
        }
    }

    /// <returns>Whether a feature's type has changed.</returns>
    public bool Reconfigure(DetectorOptions options)
    {
        var retyped = false;
        foreach (var sensor in _sensors)
        {
            Configure(sensor, options);
            retyped |= sensor.Retype(_history, _clock, _history.End);
        }

        return NoteRetyping(retyped);
    }

    /// <summary>Learns each feature's type and signals from the stored rows alone.</summary>
    public void LearnStoredRows(DetectorOptions options)
    {
        AddSensors(options);
        _sensors.ForEach(sensor => sensor.LearnStoredRows(_history, _clock));
    }

    public void Exchange<T>(ref T state, DetectorOptions options)
        where T : IStateFields, allows ref struct
    {
        AddSensors(options);
        _clock.Exchange(ref state);
        _stages.Exchange(ref state);
        foreach (var sensor in _sensors)
        {
            sensor.Exchange(ref state);
        }
    }

    private static void Configure(Sensor sensor, DetectorOptions options)
    {
        sensor.Setting = options.FeatureTypes.TryGetValue(sensor.Feature.Name, out var type) ? type : null;
        sensor.IsIgnored = options.Ignored.Contains(sensor.Feature.Name);
    }

    private bool NoteRetyping(bool retyped)
    {
        if (retyped)
        {
            _sensors.ForEach(sensor => sensor.Fault.Departures.Retype(isOwn: false));
        }

        return retyped;
    }

    // A value that is only carried on would seem to break its relations, until the window holds no other.
    private bool AnyIsOverdue(DetectorOptions options)
    {
        foreach (var sensor in _sensors)
        {
            if (!sensor.IsFresh && sensor.Signals.IsOverdue && _history.End - sensor.Feature.LastRow < options.Window)
            {
                return true;
            }
        }

        return false;
    }

    private void AddSensors(DetectorOptions options)
    {
        if (_sensors.Count == _history.Features.Count)
        {
            return;
        }

        while (_sensors.Count < _history.Features.Count)
        {
            _sensors.Add(new(_history.Features[_sensors.Count], _sensors.Count));
            Configure(_sensors[^1], options);
        }

        foreach (var sensor in _sensors)
        {
            sensor.Bars.FeatureCount = _sensors.Count;
        }
    }
}
