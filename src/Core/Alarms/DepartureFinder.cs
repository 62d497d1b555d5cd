using IdkS.Departures;
using IdkS.Readings;
using IdkS.Signals;

namespace IdkS.Alarms;

/// <summary>Makes a finding into a departure, from the baseline against which it stands out most.</summary>
internal static class DepartureFinder
{
    /// <summary>The share of its range's width that a feature may lie outside that range, and still be ordinary.</summary>
    private const double RangeMargin = 0.25;

    /// <summary>A move that leaves less than this share of the way to the feature's usual level has come home, and not gone off.</summary>
    private const double HomeShare = 0.5;

    /// <summary>Noise that is very steady passes its bar at a change of less than this share, which it soon makes by chance.</summary>
    private const double LeastNoiseShare = 0.25;

    /// <summary>The hours of the day are the baseline, if they leave at least this share of the finding.</summary>
    private const double LeastShareByHours = 0.5;

    /// <summary>A relation must show a fault this many times as clearly as the feature's own course does, since it may not hold.</summary>
    private const double RelationHandicap = 2;

    /// <summary>A reading that misses a relation by fewer times its median error does not show it broken.</summary>
    private const double LeastSpreads = 4;

    /// <summary>How many times its median error a relation may miss by in the ordinary course of things, over days.</summary>
    private const double UsualSpreads = 10;

    /// <summary>What came before a move is the median of some readings, a few back, since a shift takes those to be seen.</summary>
    private const int ReadingsBefore = 5, ShiftDelay = 7;

    /// <summary>Null for a finding that no quantity shows.</summary>
    public static Quantity? QuantityOf(in Finding finding) => (finding.Signal, finding.Sensor.Type) switch
    {
        (Signal.Noisy or Signal.Calm, _) => Quantity.Noise,
        (Signal.Reset or Signal.Stuck or Signal.Missing, _) or (_, FeatureType.Angle) => null,
        (_, FeatureType.Counter) => Quantity.Rate,
        _ => Quantity.Value,
    };

    /// <returns>Null if the reading does not show the feature to be off.</returns>
    public static Departure? Of(in Finding finding, Quantity quantity, Examination reading)
    {
        var (signals, deviation, began) = (finding.Sensor.Signals, finding.Deviation, reading.Number);
        var range = signals.Rhythm.Range;
        var margin = RangeMargin * (Math.Max(0, range.Width) + finding.Sensor.Resolution);
        if (quantity == Quantity.Noise)
        {
            var normal = signals.Change.Noise - deviation;
            return Math.Abs(deviation) > LeastNoiseShare * normal ? new(quantity, began, normal, deviation, Math.Abs(deviation)) : null;
        }

        if (finding.Signal.IsRhythm)
        {
            return new(quantity, began, finding.Expected, deviation, margin) { IsWait = true };
        }

        var room = Math.Max(0, deviation > 0 ? range.High - finding.Expected : finding.Expected - range.Low);
        var best = new View(new(), finding.Expected, deviation, room + margin);
        if (signals.UsualHours() is { } hours && Against(Baseline.OfHours(hours), finding, reading) is var byHours
            && byHours.Deviation / deviation >= LeastShareByHours)
        {
            best = byHours with { Usual = margin };
        }

        var byOthers = ByOthers(finding, reading, best);
        if (byOthers is null && finding.Signal.IsRelation)
        {
            return null;
        }

        best = byOthers ?? best;
        var before = best.Normal - (best.Baseline.IsFlat ? range.Middle : 0);
        return finding.Signal.IsSudden && Math.Abs(before + best.Deviation) < HomeShare * Math.Abs(before)
            ? null
            : new(quantity, began, best.Normal, best.Deviation, best.Usual) { Baseline = best.Baseline, Wander = signals.Wander };
    }

    /// <returns>Null unless the other features show the finding more clearly.</returns>
    private static View? ByOthers(in Finding finding, Examination reading, View own)
    {
        var (feature, history) = (finding.Sensor.Feature.Judged, reading.History);
        if (reading.Model?.Slopes(finding.Sensor.Number) is not { } slopes)
        {
            return null;
        }

        var rows = Baseline.SoundRows(feature, history, reading.Row - ShiftDelay);
        if (Baseline.OfOthers(feature, slopes, history, rows) is not { } baseline)
        {
            return null;
        }

        var (view, spread) = (Against(baseline, finding, reading), Spread(baseline));
        var isClearer = Math.Abs(view.Deviation) * Spread(own.Baseline) > RelationHandicap * Math.Abs(own.Deviation) * spread;
        return view.Deviation * Math.Sign(finding.Deviation) > LeastSpreads * spread && (isClearer || finding.Signal.IsRelation)
            ? view with { Usual = UsualSpreads * spread }
            : null;

        double Spread(Baseline of)
        {
            var residuals = Array.ConvertAll(rows, row => Residual(of, feature, history, row));
            var middle = Baseline.Median(residuals);
            return Baseline.Median(residuals.Select(residual => Math.Abs(residual - middle)));
        }
    }

    /// <summary>A sudden move is measured from just before it, and a slow one from where the feature usually is.</summary>
    private static View Against(Baseline baseline, in Finding finding, Examination reading)
    {
        var (feature, history) = (finding.Sensor.Feature.Judged, reading.History);
        var last = reading.Row - (finding.Signal.IsJump ? 1 : ShiftDelay);
        var before = Enumerable.Range(0, finding.Signal.IsSudden ? ReadingsBefore : 0).Select(age => Math.Max(history.Start, last - age));
        var normal = Baseline.Median(before.Select(row => Residual(baseline, feature, history, row)));
        return new(baseline, normal, finding.Sensor.Judged - baseline.At(history, reading.Row) - normal);
    }

    private static double Residual(Baseline baseline, Feature feature, History history, long row) =>
        Baseline.ValueOf(feature, row) - baseline.At(history, row);

    private readonly record struct View(Baseline Baseline, double Normal, double Deviation, double Usual = 0);
}
