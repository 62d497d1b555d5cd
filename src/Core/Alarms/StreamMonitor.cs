using IdkS.Learning;
using IdkS.Readings;
using IdkS.Settings;
using IdkS.Signals;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Takes a stream's readings, in their time, through each feature's signals to the alarm rule.</summary>
internal sealed class StreamMonitor
{
    private readonly History _history;
    private readonly List<Sensor> _sensors = [];
    private readonly SignalBars _silence = new(Signal.Silence, Signal.Silence);
    private readonly AlarmStages _rule;
    private Clock _clock = new();
    private Moment _moment;
    private double _interval;

    public StreamMonitor(History history) => (_history, _rule) = (history, new(history, _sensors));

    public IReadOnlyList<Sensor> Sensors => _sensors;

    /// <inheritdoc cref="Clock.Interval"/>
    public double Interval => _clock.Interval;

    /// <summary>Whether the latest reading measured anything new: it is no repeat, and no value in it is void.</summary>
    public bool IsSound { get; private set; }

    /// <summary>Takes the history's newest row, and gives it its time.</summary>
    /// <returns>Whether a feature's type has changed.</returns>
    public bool Observe(DateTimeOffset? time, DateTimeOffset? receivedAt, bool sameValues, bool afterForgotten, DetectorOptions options)
    {
        _interval = _clock.Interval;
        _moment = _clock.Place(time, receivedAt, sameValues);
        _moment = afterForgotten ? _moment with { Order = Order.Restart } : _moment;
        _history.Stamp(_moment.Time);
        AddSensors(options);
        var (retyped, isVoid) = (false, false);
        foreach (var sensor in _sensors)
        {
            sensor.Read(_history.End - 1, _moment);
            retyped |= sensor.LearnMeaning(_history, _clock, _moment);
            sensor.Measure(_history, _moment);
            isVoid |= sensor.IsVoid;

            // Over a gap anything may have changed, and gradually.
            if (_moment.Order == Order.Restart && !afterForgotten)
            {
                sensor.Aftermath.Start(_history.End - 1, Aftermath.OfMove);
            }
        }

        (IsSound, _history.Faulty[_history.End - 1]) = (_moment.Order != Order.Repeat && !isVoid, isVoid);
        return retyped;
    }

    /// <summary>Judges the reading observed last. The model is null while it has nothing to say.</summary>
    public Anomaly? Judge(Model? model, DetectorOptions options)
    {
        if (model?.Relations is not null && IsSound && !AnyIsOverdue(options))
        {
            for (var number = 0; number < model.Features; number++)
            {
                if (_sensors[number].IsFresh)
                {
                    _sensors[number].Signals.MeasureMisfit(model.Misfit(number));
                }
            }
        }

        _silence.Clear();
        _silence.Keep(Signal.Silence, _moment.Silence);
        _silence.CloseFullBlock(isInFault: false);
        var shortest = double.MinNative(Tuning.Overnight, Tuning.Block * _interval);
        var silence = _moment.Silence / double.MaxNative(_silence.Bar(Signal.Silence), shortest);
        return _rule.Judge(_moment, silence, model, options);
    }

    /// <summary>Learns the reading judged last.</summary>
    public void Learn()
    {
        _rule.Learn();
        foreach (var sensor in _sensors)
        {
            sensor.Signals.LearnBars(sensor.Fault.IsConfirmed);
        }

        if (_moment.Silence > 0)
        {
            _silence.Learn();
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

        return retyped;
    }

    /// <summary>Takes over the time of a monitor that has seen more readings, so that those leave no silence.</summary>
    public void KeepTimeWith(StreamMonitor later) => _clock = later._clock;

    /// <summary>Learns the stored rows, for a state that had no signals.</summary>
    public void CatchUp(DetectorOptions options)
    {
        AddSensors(options);
        _sensors.ForEach(sensor => sensor.CatchUp(_history, _clock));
    }

    public void Exchange<T>(ref T state, DetectorOptions options)
        where T : IStateFields, allows ref struct
    {
        AddSensors(options);
        _clock.Exchange(ref state);
        _silence.Exchange(ref state);
        _rule.Exchange(ref state);
        foreach (var sensor in _sensors)
        {
            sensor.Exchange(ref state);
        }
    }

    /// <summary>Reads format 2 or 3. All that was learnt carries over, and relations start to be learnt.</summary>
    public void Upgrade(ref StateReader state, DetectorOptions options)
    {
        AddSensors(options);
        _clock.Exchange(ref state);
        _silence.Exchange(ref state);
        _rule.Upgrade(ref state);
        foreach (var sensor in _sensors)
        {
            sensor.Upgrade(ref state, _history.End);
        }
    }

    private static void Configure(Sensor sensor, DetectorOptions options)
    {
        sensor.Setting = options.FeatureTypes.TryGetValue(sensor.Feature.Name, out var type) ? type : null;
        sensor.IsIgnored = options.Ignored.Contains(sensor.Feature.Name);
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
