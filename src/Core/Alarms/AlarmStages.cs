using IdkS.Learning;
using IdkS.Readings;
using IdkS.Signals;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Decides whether a reading alarms, once each feature's signals have been measured.</summary>
internal sealed class AlarmStages
{
    private readonly Examination _reading;
    private readonly CalibrationStage _calibration = new();
    private readonly HoldOffStage _holdOff = new();
    private readonly IAlarmStage[] _stages;

    public AlarmStages(History history, List<Sensor> sensors)
    {
        _reading = new(history, sensors);
        _stages =
        [
            _calibration, // Which signals are high, for this stream?
            new ToleranceStage(), // Which of those does the operator care about?
            new HabitStage(), // Which of those are not how the machine works?
            new AgreementStage(), // Do the rest bear each other out?
            _holdOff, // Is any of it news?
        ];
    }

    /// <summary>Judges the history's newest row.</summary>
    /// <param name="moment">Its time.</param>
    /// <param name="model">The model, once it has something to say.</param>
    /// <param name="options">The settings.</param>
    public Anomaly? Judge(in Moment moment, Model? model, DetectorOptions options)
    {
        _reading.Begin(moment, model, options);
        if (_calibration.Suspects(_reading))
        {
            foreach (var stage in _stages)
            {
                stage.Judge(_reading);
            }
        }

        var anomaly = _reading.Admitted is { } main && main.Evidence > options.Threshold ? Explanation.Of(_reading, main) : null;
        FollowFaults();
        return anomaly;
    }

    /// <summary>Learns the row judged last.</summary>
    public void Learn()
    {
        foreach (var sensor in _reading.Sensors)
        {
            sensor.Fault.Learn(_reading);
        }

        foreach (var stage in _stages)
        {
            stage.Learn(_reading);
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _calibration.Exchange(ref state);
        _holdOff.Exchange(ref state);
    }

    private void FollowFaults()
    {
        foreach (var finding in _reading.Findings)
        {
            if (finding.Counts)
            {
                finding.Sensor.Fault.Note(finding, _reading);
                _reading.History.Faulty[_reading.Row] |= finding.Signal.IsRelation && finding.Sensor.Fault.IsConfirmed;
            }
        }

        foreach (var sensor in _reading.Sensors)
        {
            sensor.Fault.Follow(_reading);
        }
    }
}
