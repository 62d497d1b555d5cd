using IdkS.Alarms;
using IdkS.Episodes;
using IdkS.Kernel.Vectors;
using IdkS.Learning;
using IdkS.Readings;
using IdkS.Settings;
using IdkS.State;
using IdkS.Time;
using static IdkS.Legacy.Layouts;

namespace IdkS.Legacy;

/// <summary>Turns a detector's state of formats 1 to 4 into today's. Nothing else in this library knows of them.</summary>
internal static class DetectorUpgrade
{
    /// <summary>A stream's fence that has learnt nothing: no blocks, no peaks, two evidences and a leader.</summary>
    private const int EmptyStreamFenceBytes = 1 + 1 + 8 + 8 + 1;

    public static byte[] ToCurrent(StateReader old) => ToCurrent(old, laterClock: [], isStillFrozen: null);

    private static byte[] ToCurrent(StateReader old, ReadOnlySpan<byte> laterClock, bool? isStillFrozen)
    {
        var options = HistoryUpgrade.ReadOptions(ref old);
        var history = HistoryUpgrade.ReadHistory(ref old, options);
        var (firstOfRun, lastOfRun) = (old.Count(0, history.End), old.Count(0, history.End));
        var verdicts = new RecentVerdicts(options.Window);
        verdicts.Restore(ref old);

        var alarms = new StateWriter(expectedBytes: 4096 * (history.Features.Count + 1));
        var (model, faulty) = (default(Model), new List<string>());
        if (old.Version == 1)
        {
            // It kept no times and no signals, and its model's fences are of no use. All that is learnt again from its readings.
            var monitor = new StreamMonitor(history);
            monitor.LearnStoredRows(options);
            monitor.Exchange(ref alarms, options);
            model = history.End > 0
                ? Model.Replay(history, old.Count(1, history.Features.Count), history.End, options, Geometry.Fastest, keepsTables: false)
                : null;
        }
        else
        {
            model = history.End > 0 ? ReadModel(ref old, history, options) : null;
            var clock = Pass(ref old, Layouts.Clock);
            alarms.Values(laterClock.IsEmpty ? clock : laterClock);
            faulty = CopyAlarms(ref old, alarms, history);

            // A frozen detector went on learning, and carried the state that it would go back to.
            if (old.Version > 2 && old.Block() is { IsEmpty: false } kept)
            {
                StateReader.Require(isStillFrozen is null, "it is frozen twice");
                return ToCurrent(new(kept), clock, options.IsFrozen);
            }

            old.Finish();
        }

        var today = new StateWriter(expectedBytes: 32_768);
        OptionsFormat.Save(today, options with { IsFrozen = isStillFrozen ?? options.IsFrozen });
        history.Save(today);
        verdicts.Save(today);
        model?.Save(today);
        today.Values(new StateReader(alarms.Finish()).Rest);
        CadenceOf(history).Exchange(ref today);
        EpisodesOf(firstOfRun, quiet: history.End - lastOfRun, faulty, history).Exchange(ref today);
        return today.Finish();
    }

    private static Model ReadModel(ref StateReader old, History history, DetectorOptions options)
    {
        var model = Model.RestoreKernel(ref old, history, options, Geometry.Fastest);
        if (model.HasKernel && old.Version > 3)
        {
            model.Relations?.Line.Exchange(ref old);
        }
        else if (model.HasKernel)
        {
            model.Relations?.Fit(model.WindowEnd);
        }

        return model;
    }

    /// <returns>The features that have a fault open.</returns>
    private static List<string> CopyAlarms(ref StateReader old, StateWriter today, History history)
    {
        // Silence was a signal with a fence.
        PassBars(ref old, signals: 1);
        var start = old.Rest;
        if (old.Version > 3)
        {
            PassFences(ref old, 1);
            Pass(ref old, "ddc");
        }

        today.Values(old.Version > 3 ? Since(start, old) : new byte[EmptyStreamFenceBytes]);
        today.Values(Pass(ref old, Layouts.HoldOff));
        List<string> faulty = [];
        foreach (var feature in history.Features)
        {
            faulty.AddRange(SensorUpgrade.Copy(ref old, today, history.End, isCounter: feature.Derived is not null) ? [feature.Name] : []);
        }

        return faulty;
    }

    private static Cadence CadenceOf(History history)
    {
        var cadence = new Cadence();
        for (var row = history.Start; row < history.End; row++)
        {
            cadence.Learn(receivedBefore: null, receivedAt: null, new Moment(Order.Next, history.TimeAt(row), 0, 0).Instant);
        }

        return cadence;
    }

    /// <summary>An episode was a run of neighbouring anomalies, and only the latest was known.</summary>
    private static EpisodeTracker EpisodesOf(long firstReading, long quiet, List<string> faulty, History history)
    {
        var isOpen = firstReading > 0 && (faulty.Count > 0 || quiet < EpisodeTracker.Gap);
        var faults = (faulty is [] ? history.Features.Take(1).Select(feature => feature.Name) : faulty)
            .Select(name => new FeatureFault { Feature = name });
        return new() { Open = isOpen ? [new() { FirstReading = firstReading, Quiet = quiet, Faults = [.. faults] }] : [] };
    }
}
