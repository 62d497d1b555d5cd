using IdkS.Learning;
using IdkS.Meaning;
using IdkS.Readings;
using IdkS.Settings;
using IdkS.Signals;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Turns a reading's high signals into findings, and leaves out those that a setting, a habit or a recovery explains.</summary>
/// <param name="Row">The reading.</param>
/// <param name="Moment">Its time.</param>
/// <param name="Options">The settings.</param>
/// <param name="Model">The model, once it has something to say.</param>
/// <param name="Bar">The stream's bar.</param>
/// <param name="LeftOut">What the detector does without.</param>
internal readonly record struct Examiner(long Row, Moment Moment, DetectorOptions Options, Model? Model, double Bar, Part LeftOut)
{
    /// <summary>Adds the findings of every feature's signals.</summary>
    /// <param name="sensors">The features.</param>
    /// <param name="agree">Whether several features move at once, so that weak moves count too.</param>
    /// <param name="findings">Takes the findings.</param>
    public void Examine(List<Sensor> sensors, bool agree, List<Finding> findings)
    {
        var (blame, isNewGround) = (Blame.Of(sensors, Tuning.High * Bar, Model, Row), false);
        foreach (var sensor in sensors)
        {
            // The kernel forgets a rare state that the fence of the jumps remembers.
            if (sensor.IsFresh && sensor.Signals.HasLeaptAsBefore)
            {
                sensor.Echo.Start(Row, Signal.Novelty.Bit | Forgotten(sensor));
            }

            isNewGround |= sensor.Echo.Has(Signal.Relation, Row);
        }

        foreach (var sensor in sensors)
        {
            for (var signal = Signal.JumpUp; signal <= Signal.Relation && sensor.Gauges.HasEvidence && !sensor.IsIgnored; signal++)
            {
                if (Find(sensor, signal, blame, leastVote: agree ? 0 : Tuning.High * Bar) is { } finding
                    && !IsExplained(finding, isNewGround))
                {
                    findings.Add(finding);
                }
            }
        }
    }

    /// <summary>Adds a finding for the feature that is furthest from the kernel's nearest centres.</summary>
    public void ExamineNovelty(List<Sensor> sensors, double novelty, List<Finding> findings)
    {
        var (number, expected, isStale) = Model!.Strangest(Row);
        var sensor = sensors[number];

        // A feature that has rested for a whole window has no width, and so any novelty. How bad a move is, the move itself says.
        var evidence = Math.Min(double.Hypot(novelty, sensor.Gauges.Sudden) / Bar, Tuning.Margin);

        // A value that is only carried on, or has alarmed before, has had its say, and one step of a rounded feature is no novelty.
        var step = Math.Max(sensor.Resolution, sensor.Feature.Judged.Resolution.Step);
        var isOffStep = Math.Abs(sensor.Judged - expected) > Resolution.Tolerance * step;
        if (sensor is { IsFresh: true, IsIgnored: false } && isOffStep && !(isStale && sensor.Fault.IsConfirmed) && evidence > Tuning.High)
        {
            var finding = new Finding(sensor, Signal.Novelty, Model.Novelty.Value(Signal.Novelty), evidence, expected);
            if (!IsExplained(finding))
            {
                findings.Add(finding);
            }
        }
    }

    /// <summary>Adds a finding for the silence before the reading, which names the first feature that the reading has.</summary>
    public void ExamineSilence(List<Sensor> sensors, double evidence, List<Finding> findings)
    {
        // The stream's first feature keeps the habits of its pauses, whichever feature ends them.
        var (finding, row) = (new Finding(sensors[0], Signal.Silence, Moment.Silence, evidence, sensors[0].Judged), Row);
        if (!IsExplained(finding))
        {
            var named = sensors.Find(sensor => sensor.Feature.LastRow == row) ?? sensors[0];
            findings.Add(finding with { Sensor = named, Expected = named.Judged });
        }
    }

    /// <summary>Whether a setting, a habit or a recovery explains a finding. The habits learn it either way.</summary>
    private bool IsExplained(in Finding finding, bool isNewGround = false)
    {
        var (sensor, signal) = (finding.Sensor, finding.Signal);
        var least = signal.IsLoss ? 0 : Options.MinimumDeviations.GetValueOrDefault(sensor.Feature.Name);
        if (LeftOut.Has(signal) || Math.Abs(sensor.Feature.Last - sensor.ValueFor(finding.Expected)) < least)
        {
            return true;
        }

        // Habits learn a lasting signal as it begins. A confirmed fault needs its evidence, or a step back would seem to end it.
        var isOnset = signal.IsSudden ? finding.Vote > Tuning.High : signal == Signal.Silence || !sensor.Fault.Exists;
        var isEcho = (sensor.Echo.Has(signal, Row) || (isNewGround && signal.IsRelation)) && (signal.IsSudden || !sensor.Fault.IsConfirmed);
        var isRoutine = isOnset && IsRoutine(finding);
        if (isRoutine && signal.IsMove)
        {
            sensor.Fault.NoteRoutine(finding, Row);
        }

        if ((isOnset && signal.IsMove && IsOrdinaryMove(sensor, finding.Expected)) || isRoutine || isEcho)
        {
            var movesLevel = signal.IsSudden && !(isEcho && signal == Signal.Novelty);
            sensor.Echo.Start(Row, movesLevel ? Echo.OfMove | Forgotten(sensor) : signal.Bit);
            return true;
        }

        return false;
    }

    // A regular mode can be so rare that the kernel's window has lost it. Then its relations are not known.
    private static int Forgotten(Sensor sensor) =>
        sensor.Signals.Rhythm.IsOutOfRange(sensor.Judged) ? Signal.Misfit.Bit | Signal.Relation.Bit : 0;

    private Finding? Find(Sensor sensor, Signal signal, in Blame blame, double leastVote)
    {
        var (gauges, isBlamed) = (sensor.Gauges, sensor == blame.Culprit);
        var evidence = (isBlamed && signal == blame.Signal ? blame.Evidence : gauges.Evidence(signal)) / Bar;

        // A frozen value also looks calm and out of rhythm, but will soon be called what it is.
        var isFrozen = signal.IsSlow && signal != Signal.Drift && sensor.Signals.IsFreezing;
        if (isFrozen || (evidence <= Tuning.High && gauges.Vote(signal) <= leastVote))
        {
            return null;
        }

        var expected = signal.IsRelation ? Interpreter.Bounded(Model!.Implied(sensor.Number, Row)) : sensor.Signals.Expected(signal);
        return new(sensor, signal, gauges.Value(signal), evidence, expected)
        {
            Vote = gauges.Vote(signal),
            IsNews = isBlamed || !signal.IsRelation,
        };
    }

    private bool IsOrdinaryMove(Sensor sensor, double from) =>
        (LeftOut != Part.Modes && sensor.Modes.Explain(from, sensor.Judged))
        || sensor.Fault.IsRecovery(from, sensor.Judged)
        || sensor.Signals.Rhythm.IsRest(sensor.Judged);

    // A figure that changes only at its hour, such as yesterday's total, may go either way and by any amount.
    private bool IsRoutine(in Finding finding)
    {
        var (sensor, signal) = (finding.Sensor, finding.Signal);
        var hasSize = signal.IsMove ? sensor.Gauges[signal].Typical > 0 : signal is Signal.Reset or Signal.Silence;
        return Moment.Time != Moment.NoTime && LeftOut != Part.Routines
            && sensor.Routines.Explain(signal.IsMove ? Signal.JumpUp : signal, hasSize ? finding.Size : 1, Moment.Time);
    }
}
