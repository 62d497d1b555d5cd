using IdkS.Learning;
using IdkS.Readings;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Decides whether a reading alarms, once each feature's signals have been measured.</summary>
internal sealed class AlarmStages
{
    private readonly History _history;
    private readonly Examination _reading;
    private readonly CalibrationStage _calibration = new();
    private readonly HoldOffStage _holdOff = new();
    private readonly IAlarmStage[] _stages;

    public AlarmStages(History history, List<Sensor> sensors)
    {
        (_history, _reading) = (history, new(sensors));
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
    /// <param name="silence">The evidence of the silence before it.</param>
    /// <param name="model">The model, once it has something to say.</param>
    /// <param name="options">The settings.</param>
    public Anomaly? Judge(in Moment moment, double silence, Model? model, DetectorOptions options)
    {
        _reading.Begin(_history.End - 1, moment, model, options);
        _reading.Silence = silence;
        if (_calibration.Suspects(_reading))
        {
            foreach (var stage in _stages)
            {
                stage.Judge(_reading);
            }
        }

        var anomaly = _reading.Admitted is { } main && main.Evidence > options.Threshold ? Explanation.Of(_reading, main, _history) : null;
        FollowFaults();
        return anomaly;
    }

    /// <summary>Learns the row judged last.</summary>
    public void Learn()
    {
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

    /// <summary>Reads format 2 or 3, in which the stream had no fence.</summary>
    public void Upgrade(ref StateReader state) => _holdOff.Exchange(ref state);

    private void FollowFaults()
    {
        var row = _reading.Row;
        foreach (var finding in _reading.Findings)
        {
            if (finding.Signal != Signals.Signal.Silence && finding.Counts)
            {
                finding.Sensor.Fault.Note(finding, row, isHeldBack: _reading.Admitted is null);
                _history.Faulty[row] |= finding.Signal is Signals.Signal.Misfit or Signals.Signal.Relation && finding.Sensor.Fault.IsConfirmed;
            }
        }

        foreach (var sensor in _reading.Sensors)
        {
            if (sensor.Fault.Follow(sensor, row))
            {
                for (var accepted = Math.Max(_history.Start, sensor.Fault.Began); accepted <= row; accepted++)
                {
                    _history.Faulty[accepted] = false;
                }
            }
        }
    }
}
