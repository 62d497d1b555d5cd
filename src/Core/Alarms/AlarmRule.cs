using System.Runtime.InteropServices;
using IdkS.Learning;
using IdkS.Readings;
using IdkS.Settings;
using IdkS.Signals;
using IdkS.State;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Decides whether a reading alarms, once each feature's signals have been measured against their own fences.</summary>
internal sealed class AlarmRule(History history, List<Sensor> sensors)
{
    private readonly List<Finding> _findings = [];
    private readonly StreamFence _fence = new();
    private readonly HoldOff _holdOff = new();

    /// <summary>Judges the history's newest row, and learns from it.</summary>
    /// <param name="moment">Its time.</param>
    /// <param name="silence">The evidence of the silence before it.</param>
    /// <param name="model">The model, once it has something to say.</param>
    /// <param name="options">The settings.</param>
    /// <param name="leftOut">What to do without.</param>
    public Anomaly? Judge(in Moment moment, double silence, Model? model, DetectorOptions options, Part leftOut)
    {
        var (row, bar, anomaly) = (history.End - 1, leftOut == Part.StreamFence ? 1 : _fence.Bar, (Anomaly?)null);
        var (votes, strongest) = (default(Agreement), 0f);
        foreach (var sensor in sensors)
        {
            if (sensor.Gauges is { HasEvidence: true } gauges && !sensor.IsIgnored)
            {
                votes.Add(gauges.TopVote);
                strongest = Math.Max(strongest, Math.Max(gauges.Sudden, gauges.Lasting));
            }
        }

        // The kernel sees the reading in another way, so its evidence adds to that of a move.
        var novelty = model?.Novelty.Sudden ?? 0;
        var agree = votes.Evidence > Tuning.High && leftOut != Part.Agreement;
        if (double.Hypot(strongest, novelty) > Tuning.High * bar || agree || silence > Tuning.High)
        {
            var examiner = new Examiner(row, moment, options, model, bar, leftOut);
            _findings.Clear();
            examiner.Examine(sensors, agree, _findings);
            if (novelty > 0)
            {
                examiner.ExamineNovelty(sensors, novelty, _findings);
            }

            if (silence > Tuning.High)
            {
                examiner.ExamineSilence(sensors, silence, _findings);
            }

            anomaly = Decide(examiner, agree ? Together() : default);
        }

        EndReading(row);
        return anomaly;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        _fence.Exchange(ref state);
        _holdOff.Exchange(ref state);
    }

    /// <summary>Reads format 2 or 3, in which the stream had no fence.</summary>
    public void Upgrade(ref StateReader state) => _holdOff.Exchange(ref state);

    private Anomaly? Decide(in Examiner now, Agreement together)
    {
        var (main, row, gain) = (default(Finding), now.Row, together.First > 0 ? together.Evidence / together.First : 0);
        foreach (ref var finding in CollectionsMarshal.AsSpan(_findings))
        {
            finding = finding with { Evidence = Math.Max(finding.Evidence, finding.Vote * gain) };
            var isNews = finding.Signal == Signal.Silence || finding.Sensor.Fault.IsNews(finding, row, now.Options.Threshold);
            finding = finding with { IsNews = finding.IsNews && finding.Evidence > Tuning.High && isNews };
            main = finding.IsNews && finding.Evidence > main.Evidence ? finding : main;
        }

        // One fault shows in many features, one after the other. Only a gross one, or a loss of data, cannot wait for that to end.
        var isUrgent = main.Signal is Signal.Missing or Signal.Silence || main.Evidence > Tuning.Gross || now.LeftOut == Part.HoldOff;
        var isAdmitted = main.IsNews && (isUrgent || _holdOff.Admits(row, main.Evidence));
        if (main.IsNews)
        {
            _holdOff.Note(row, main.Evidence, Tuning.Block);
        }

        NoteFaults(row, isHeldBack: !isAdmitted);
        return isAdmitted && main.Evidence > now.Options.Threshold ? Explanation.Of(_findings, main, now, history) : null;
    }

    // Each feature has one say, and its findings are neighbours.
    private Agreement Together()
    {
        var (agreement, strongest) = (default(Agreement), 0.0);
        for (var index = 0; index < _findings.Count; index++)
        {
            strongest = Math.Max(strongest, _findings[index].Vote);
            if (index + 1 == _findings.Count || _findings[index + 1].Sensor != _findings[index].Sensor)
            {
                agreement.Add(strongest);
                strongest = 0;
            }
        }

        return agreement;
    }

    private void NoteFaults(long row, bool isHeldBack)
    {
        foreach (var finding in _findings)
        {
            if (finding.Signal != Signal.Silence && finding.Evidence > Tuning.High)
            {
                finding.Sensor.Fault.Note(finding, row, isHeldBack);
                history.Faulty[row] |= finding.Signal.IsRelation && finding.Sensor.Fault.IsConfirmed;
            }
        }
    }

    private void EndReading(long row)
    {
        foreach (var sensor in sensors)
        {
            var (gauges, fault) = (sensor.Gauges, sensor.Fault);
            if (gauges.Sudden > 0 && !sensor.IsIgnored && !sensor.Echo.IsHeard(row))
            {
                _fence.Learn(sensor.Number, gauges.Sudden);
            }

            if (fault.Exists && fault.Follow(sensor, row))
            {
                for (var accepted = Math.Max(history.Start, fault.Began); accepted <= row; accepted++)
                {
                    history.Faulty[accepted] = false;
                }
            }
        }

        _fence.EndReading(row);
    }
}
