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
                sensor.Aftermath.Start(reading.Row, Signal.Novelty.Bit | Forgotten(sensor));
            }

            _isNewGround |= sensor.Aftermath.Has(Signal.Relation, reading.Row);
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
            if (sensor.Fault.HeldLevel is var (from, to, step, times))
            {
                sensor.Modes.Learn(from, to, step, times);
            }
        }
    }

    // A regular mode can be so rare that the kernel's window has lost it. Then its relations are not known.
    private static int Forgotten(Sensor sensor) =>
        sensor.Signals.Rhythm.IsOutOfRange(sensor.Judged) ? Signal.Misfit.Bit | Signal.Relation.Bit : 0;

    private static bool IsOrdinaryMove(Sensor sensor, double from) =>
        sensor.Modes.Explain(from, sensor.Judged) || sensor.Fault.IsRecovery(from, sensor.Judged) || sensor.Signals.Rhythm.IsRest(sensor.Judged);

    // A figure that changes only at its hour, such as yesterday's total, may go either way and by any amount.
    private static Signal RoutineSignal(in Finding finding) => finding.Signal.IsMove ? Signal.JumpUp : finding.Signal;

    private static double RoutineSize(in Finding finding) =>
        (finding.Signal.IsMove ? finding.Sensor.Bars[finding.Signal].Typical > 0 : finding.Signal is Signal.Reset or Signal.Silence) ? finding.Size : 1;

    private bool IsExplained(Finding finding, Examination reading)
    {
        finding = finding.Signal == Signal.Silence ? finding with { Sensor = reading.Sensors[0] } : finding;
        var (sensor, signal, row, time) = (finding.Sensor, finding.Signal, reading.Row, reading.Moment.Time);

        // Habits learn a lasting signal as it begins. A confirmed fault needs its evidence, or a step back would seem to end it.
        var isOnset = signal.IsSudden ? finding.Vote > Finding.LeastEvidence : signal == Signal.Silence || !sensor.Fault.Exists;
        var isInWake = (sensor.Aftermath.Has(signal, row) || (_isNewGround && signal.IsRelation))
            && (signal.IsSudden || !sensor.Fault.IsConfirmed);
        var isRoutine = isOnset && time != Moment.NoTime && sensor.Routines.Explain(RoutineSignal(finding), RoutineSize(finding), time);
        if (isOnset)
        {
            reading.Onsets.Add(finding);
        }

        if (isRoutine && signal.IsMove)
        {
            sensor.Fault.NoteRoutine(finding, row);
        }

        var isExplained = isRoutine || isInWake || (isOnset && signal.IsMove && IsOrdinaryMove(sensor, finding.Expected));
        if (isExplained)
        {
            var movesLevel = signal.IsSudden && !(isInWake && signal == Signal.Novelty);
            sensor.Aftermath.Start(row, movesLevel ? Aftermath.OfMove | Forgotten(sensor) : signal.Bit);
        }

        return isExplained;
    }
}
