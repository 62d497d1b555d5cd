using IdkS.Learning;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>
/// A broken relation shows in every feature that has a part in it. This is the one to blame, with the strongest evidence of any.
/// </summary>
internal readonly record struct Blame(Sensor? Culprit, Signal Signal, double Evidence)
{
    /// <summary>Features that fit at least this share as badly as the worst are all suspects.</summary>
    private const double Tie = 0.6;

    /// <summary>What a feature's misfit counts for, if it would have to read what it never does to mend the relation.</summary>
    private const double FarFetchedShare = 0.125;

    /// <summary>With less, a feature's own signals do not speak against it.</summary>
    private const double LeastOwnEvidence = 0.75;

    /// <summary>It has no culprit unless some relation's evidence is over the least that is given.</summary>
    public static Blame Of(List<Sensor> sensors, double least, Model? model, long row)
    {
        var strongest = new Blame(null, Signal.Relation, least);
        foreach (var sensor in sensors)
        {
            foreach (var signal in (ReadOnlySpan<Signal>)[Signal.Relation, Signal.Misfit])
            {
                // A set-point that stays as it was has broken nothing: the others have only gone somewhere new.
                var evidence = sensor.Signals.IsHeld ? 0 : sensor.Bars.Evidence(signal);
                strongest = evidence > strongest.Evidence ? new(sensor, signal, evidence) : strongest;
            }
        }

        return strongest.Culprit is null ? strongest : strongest with { Culprit = MostSuspect(sensors, model!, row) };
    }

    // The faulty feature fits worst. Where two fit about as badly, it is the one that has left its own habits.
    private static Sensor? MostSuspect(List<Sensor> sensors, Model model, long row)
    {
        Span<double> misfits = stackalloc double[model.Features];
        var worst = 0.0;
        for (var number = 0; number < misfits.Length; number++)
        {
            var sensor = sensors[number];
            var isFarFetched = sensor.Signals.Rhythm.IsOutOfRange(model.Implied(number, row));
            worst = Math.Max(worst, misfits[number] = Misfit(sensor) * (isFarFetched ? FarFetchedShare : 1));
        }

        var (culprit, most) = ((Sensor?)null, (0.0, 0.0));
        for (var number = 0; number < misfits.Length; number++)
        {
            var suspicion = (OwnEvidence(sensors[number]), misfits[number]);
            if (misfits[number] >= Tie * worst && suspicion.CompareTo(most) > 0)
            {
                (culprit, most) = (sensors[number], suspicion);
            }
        }

        return culprit;
    }

    private static double Misfit(Sensor sensor) => sensor.Bars.Evidence(Signal.Misfit) + sensor.Bars.Evidence(Signal.Relation);

    private static double OwnEvidence(Sensor sensor)
    {
        var bars = sensor.Bars;
        var slow = Math.Max(bars.Evidence(Signal.Drift), bars.Evidence(Signal.Schedule));
        var evidence = Math.Max(Math.Max(bars.Sudden, slow), sensor.Signals.IsFreezing ? 1 : 0);
        return evidence > LeastOwnEvidence ? evidence : 0;
    }
}
