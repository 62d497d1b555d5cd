using IdkS.Signals;
using IdkS.Time;

namespace IdkS.Alarms;

/// <summary>Drops the findings that a routine, a mode or a recovery explains, and those that follow in the wake of one.</summary>
internal sealed class HabitStage : IAlarmStage
{
    private readonly Func<Finding, Examination, bool> _isExplained;
    private bool _isNewGround;

    public HabitStage() => _isExplained = IsExplained;

    public void Judge(Examination reading)
    {
        _isNewGround = false;
        foreach (var sensor in reading.Sensors)
        {
            // The kernel forgets a rare state that the fence of the jumps remembers.
            if (sensor.IsFresh && sensor.Signals.HasLeaptAsBefore)
            {
                sensor.Aftermath.Start(reading.Number, Signal.Novelty.Bit | Forgotten(sensor));
            }

            // It has also forgotten a feature that was lost for most of its window.
            if (sensor.Signals.EndedLoss > reading.Options.Window / 2)
            {
                sensor.Aftermath.Start(reading.Number, Signal.Novelty.Bit | Signal.Misfit.Bit | Signal.Relation.Bit);
            }

            _isNewGround |= sensor.Aftermath.Has(Signal.Relation, reading.Number) || sensor.Fault.IsReturning;
        }

        reading.DropFindings(_isExplained);
    }

    public void Learn(Examination reading)
    {
        foreach (var onset in reading.Onsets)
        {
            if (reading.Moment.Time != Moment.NoTime)
            {
                onset.Sensor.Routines.Learn(RoutineSignal(onset), RoutineSize(onset), reading.Moment.Time);
            }

            if (onset.Signal.IsMove)
            {
                onset.Sensor.Modes.LearnMove(onset.Expected, onset.Sensor.Judged);
            }
        }

        foreach (var sensor in reading.Sensors)
        {
            if (sensor.Fault.HeldLevel is var (from, to, step, isHabit))
            {
                sensor.Modes.Learn(from, to, step, isHabit);
            }
        }
    }

    // A regular mode can be so rare that the kernel's window has lost it. Then its relations are not known.
    private static int Forgotten(Sensor sensor) =>
        sensor.Signals.Rhythm.IsOutOfRange(sensor.Judged) ? Signal.Misfit.Bit | Signal.Relation.Bit : 0;

    private static bool IsOrdinaryMove(Sensor sensor, double from) =>
        sensor.Modes.Explain(from, sensor.Judged) || sensor.Signals.Rhythm.IsRest(sensor.Judged);

    // A figure that changes only at its hour, such as yesterday's total, may go either way and by any amount.
    private static Signal RoutineSignal(in Finding finding) => finding.Signal.IsMove ? Signal.JumpUp : finding.Signal;

    private static double RoutineSize(in Finding finding) =>
        (finding.Signal.IsMove ? finding.Sensor.Bars[finding.Signal].Typical > 0 : finding.Signal == Signal.Reset) ? finding.Size : 1;

    private bool IsExplained(Finding finding, Examination reading)
    {
        var (sensor, signal, number, time) = (finding.Sensor, finding.Signal, reading.Number, reading.Moment.Time);

        // Habits learn a lasting signal as it begins. A confirmed fault needs its evidence, or a step back would seem to end it.
        var isOnset = signal.IsSudden ? finding.Vote > Finding.LeastEvidence : !sensor.Fault.Exists;
        var isInWake = (sensor.Aftermath.Has(signal, number) || (_isNewGround && signal.IsRelation))
            && (signal.IsSudden || !sensor.Fault.IsConfirmed);
        var isRoutine = isOnset && time != Moment.NoTime && sensor.Routines.Explain(RoutineSignal(finding), RoutineSize(finding), time);
        if (isOnset)
        {
            reading.Onsets.Add(finding);
        }

        if (isRoutine && signal.IsMove)
        {
            sensor.Fault.NoteRoutine(finding, reading);
        }

        var isWayBack = sensor.Fault.Departures.IsWayBack(finding, reading);
        if (isWayBack)
        {
            reading.WaysBack.Add(finding);
        }

        var isExplained = isRoutine || isWayBack || isInWake || (isOnset && signal.IsMove && IsOrdinaryMove(sensor, finding.Expected));
        if (isExplained)
        {
            var movesLevel = signal.IsSudden && !(isInWake && signal == Signal.Novelty);
            sensor.Aftermath.Start(number, movesLevel ? Aftermath.OfMove | Forgotten(sensor) : signal.Bit);
        }

        return isExplained;
    }
}
