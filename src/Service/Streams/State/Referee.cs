using IdkS.Episodes;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Episodes;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;

namespace IdkS.Service.Streams.State;

/// <summary>Has the last word on a reading: it adds limits and silence to the detector's verdict, and takes all to the episodes.</summary>
/// <param name="index">The reading's place in its event.</param>
internal readonly struct Referee(Ledger ledger, Detector detector, Policy policy, Reading reading, EventPosition position, int index)
    : IFaultSource
{
    /// <param name="verdict">The detector's.</param>
    /// <param name="learntPause">What the stream's cadence allowed the pause before this reading.</param>
    /// <param name="excusedSeconds">The part of that pause which is no news: it has been reported, or was our own outage.</param>
    /// <returns>The verdict that stands. What it begins, adds or ends is in the ledger's outbox.</returns>
    public Verdict Judge(Verdict verdict, double? learntPause, double excusedSeconds = 0)
    {
        var anomaly = ledger.Excursions.Check(reading, policy) ?? verdict.Anomaly ?? FindSilence(learntPause, excusedSeconds);
        return anomaly is null && ledger.Episodes.Tracker.Open.Count == 0 ? verdict : Follow(verdict, anomaly);
    }

    public Standing StandingOf(FeatureFault fault) =>
        fault.Kind == AnomalyKind.Limit
            ? Excursions.StandingOf(fault.Feature, reading, policy)
            : ((IFaultSource)detector).StandingOf(fault);

    private Anomaly? FindSilence(double? learntPause, double excusedSeconds) =>
        detector.Moment.Pause - excusedSeconds > (policy.SilentAfterSeconds ?? learntPause)
            ? detector.SilenceBefore(detector.Moment.Pause, policy.AllowedPause(learntPause, ledger.Episodes.Normals.LongestPause()))
            : null;

    private Verdict Follow(Verdict verdict, Anomaly? anomaly)
    {
        var (self, time) = (this, reading.Time?.UtcDateTime ?? position.EnqueuedAt);
        var now = new Occasion(
            detector.Observed,
            new(position.EnqueuedAt, detector.Moment.Elapsed),
            time,
            policy.IsMuted,
            one => self.Describe(verdict, one, time));
        var raised = ledger.Episodes.Take(anomaly, anomaly is null ? 0 : detector.OnsetOf(anomaly), this, now, ledger.Outbox);
        if (raised is null)
        {
            return verdict with { Anomaly = null };
        }

        ledger.NoteAnomaly(position.EnqueuedAt);
        return Detector.Alarming(verdict, raised);
    }

    private Outbox.Finding Describe(Verdict verdict, Anomaly anomaly, DateTime time)
    {
        var id = RowKeys.ForReading(position, index);
        var record = AnomalyRecord.Of(id, reading.Stream, position, Detector.Alarming(verdict, anomaly), policy.IsMuted);
        return new(record with { Device = reading.Device, Time = time }, 0, policy.GroupOf(detector.FeatureSet.Group), detector.Interval);
    }
}
