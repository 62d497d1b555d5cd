using IdkS.Meaning;
using IdkS.Readings;
using IdkS.Signals;
using IdkS.State;

namespace IdkS.Alarms;

/// <summary>Makes a finding of each signal that is high, beside its own bar and what chance gives this stream.</summary>
internal sealed class CalibrationStage : IAlarmStage
{
    /// <summary>A feature that has rested for a whole window has no width, and so any novelty. How bad a move is, the move says.</summary>
    private const double MostNovelty = 2;

    private readonly StreamFence _fence = new();

    /// <summary>Whether the reading can have a finding. Nearly none can, and those are spared the stages.</summary>
    public bool Suspects(Examination reading)
    {
        var (votes, strongest) = (default(Agreement), 0f);
        foreach (var sensor in reading.Sensors)
        {
            if (sensor.Bars is { HasEvidence: true } bars && !sensor.IsIgnored)
            {
                votes.Add(bars.TopVote);
                strongest = Math.Max(strongest, Math.Max(bars.Sudden, bars.Lasting));
            }
        }

        // The kernel sees the reading in another way, so its evidence adds to that of a move.
        reading.FeaturesAgree = votes.Evidence > Finding.LeastEvidence;
        return reading.FeaturesAgree
            || double.Hypot(strongest, reading.Model?.Novelty.Sudden ?? 0) > Finding.LeastEvidence * _fence.Bar;
    }

    public void Judge(Examination reading)
    {
        var blame = Blame.Of(reading.Sensors, Finding.LeastEvidence * _fence.Bar, reading.Model, reading.Row);
        foreach (var sensor in reading.Sensors)
        {
            for (var signal = Signal.JumpUp; signal <= Signal.Relation && sensor.Bars.HasEvidence && !sensor.IsIgnored; signal++)
            {
                FindSignal(reading, sensor, signal, blame);
            }
        }

        if (reading.Model?.Novelty.Sudden > 0)
        {
            FindNovelty(reading);
        }
    }

    public void Learn(Examination reading)
    {
        foreach (var sensor in reading.Sensors)
        {
            if (sensor.Bars.Sudden > 0 && !sensor.IsIgnored && !sensor.Aftermath.Lasts(reading.Number))
            {
                _fence.Learn(sensor.Number, sensor.Bars.Sudden);
            }
        }

        _fence.EndReading(reading.Row);
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct => _fence.Exchange(ref state);

    private void FindSignal(Examination reading, Sensor sensor, Signal signal, in Blame blame)
    {
        var (bars, isBlamed) = (sensor.Bars, sensor == blame.Culprit);
        var evidence = (isBlamed && signal == blame.Signal ? blame.Evidence : bars.Evidence(signal)) / _fence.Bar;
        var leastVote = reading.FeaturesAgree ? 0 : Finding.LeastEvidence * _fence.Bar;

        // A frozen value also looks calm and out of rhythm, but will soon be called what it is.
        var isFrozen = signal.IsSlow && signal != Signal.Drift && sensor.Signals.IsFreezing;
        if (isFrozen || (evidence <= Finding.LeastEvidence && bars.Vote(signal) <= leastVote))
        {
            return;
        }

        var expected = signal.IsRelation
            ? Interpreter.Bounded(reading.Model!.Implied(sensor.Number, reading.Row))
            : sensor.Signals.Expected(signal);
        var finding = new Finding(sensor, signal, bars.Value(signal), evidence, expected)
        {
            Vote = bars.Vote(signal),
            IsBystander = signal.IsRelation && !isBlamed,
        };
        var isFading = signal == Signal.Drift && (!((sensor.Judged - expected) / finding.Deviation >= 1)
            || sensor.Fault.Departures.IsBackFrom(finding.Deviation > 0 ? 1 : -1, reading));
        reading.Findings.Add(finding with { IsFading = isFading, IsNews = !finding.IsBystander && !isFading });
    }

    /// <summary>Adds a finding for the feature that is furthest from the kernel's nearest centres.</summary>
    private void FindNovelty(Examination reading)
    {
        var model = reading.Model!;
        var (number, expected, isStale) = model.Strangest(reading.Row);
        var sensor = reading.Sensors[number];
        var evidence = Math.Min(double.Hypot(model.Novelty.Sudden, sensor.Bars.Sudden) / _fence.Bar, MostNovelty);

        // A value that is only carried on, or has alarmed before, has had its say, and one step of a rounded feature is no novelty.
        var step = Math.Max(sensor.Resolution, sensor.Feature.Judged.Resolution.Step);
        var isOffStep = Math.Abs(sensor.Judged - expected) > Resolution.Tolerance * step;
        var hasHadItsSay = !sensor.IsFresh || (isStale && sensor.Fault.IsConfirmed);
        if (!sensor.IsIgnored && isOffStep && !hasHadItsSay && evidence > Finding.LeastEvidence)
        {
            reading.Findings.Add(new(sensor, Signal.Novelty, model.Novelty.Value(Signal.Novelty), evidence, expected));
        }
    }
}
