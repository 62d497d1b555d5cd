using IdkS.Learning;
using IdkS.Settings;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>
/// A broken relation shows in every feature that has a part in it. This is the one to blame, with the strongest evidence of any.
/// </summary>
internal readonly record struct Blame(Sensor? Culprit, Signal Signal, double Evidence)
{
    /// <summary>It has no culprit unless some relation's evidence is over the least that is given.</summary>
    public static Blame Of(List<Sensor> sensors, double least, Model? model, long row)
    {
        var strongest = new Blame(null, Signal.Relation, least);
        foreach (var sensor in sensors)
        {
            foreach (var signal in (ReadOnlySpan<Signal>)[Signal.Relation, Signal.Misfit])
            {
                // A set-point that stays as it was has broken nothing: the others have only gone somewhere new.
                var evidence = sensor.Signals.IsHeld ? 0 : sensor.Gauges.Evidence(signal);
                strongest = evidence > strongest.Evidence ? new(sensor, signal, evidence) : strongest;
            }
        }

        return strongest.Culprit is null ? strongest : strongest with { Culprit = MostSuspect(sensors, model!, row) };
    }

    // The faulty feature fits worst. Where two fit about as badly, it is the one that has left its own habits.
    private static Sensor? MostSuspect(List<Sensor> sensors, Model model, long row)
    {
        // A feature is a poor suspect if it would have to read what it never does, to mend the relation.
        Span<double> misfits = stackalloc double[model.Features];
        var worst = 0.0;
        for (var number = 0; number < misfits.Length; number++)
        {
            var sensor = sensors[number];
            var isFarFetched = sensor.Signals.Rhythm.IsOutOfRange(model.Implied(number, row));
            worst = Math.Max(worst, misfits[number] = Misfit(sensor) * (isFarFetched ? Tuning.Fringe : 1));
        }

        var (culprit, most) = ((Sensor?)null, (0.0, 0.0));
        for (var number = 0; number < misfits.Length; number++)
        {
            var suspicion = (OwnEvidence(sensors[number]), misfits[number]);
            if (misfits[number] >= Tuning.Tie * worst && suspicion.CompareTo(most) > 0)
            {
                (culprit, most) = (sensors[number], suspicion);
            }
        }

        return culprit;
    }

    private static double Misfit(Sensor sensor) => sensor.Gauges.Evidence(Signal.Misfit) + sensor.Gauges.Evidence(Signal.Relation);

    private static double OwnEvidence(Sensor sensor)
    {
        var gauges = sensor.Gauges;
        var slow = Math.Max(gauges.Evidence(Signal.Drift), gauges.Evidence(Signal.Schedule));
        var evidence = Math.Max(Math.Max(gauges.Sudden, slow), sensor.Signals.IsFreezing ? 1 : 0);
        return evidence > Tuning.High ? evidence : 0;
    }
}
