using IdkS.Episodes;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Episodes;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Streams.Silences;

/// <summary>A pause that is longer than its stream is allowed, or much longer than was reported.</summary>
/// <param name="IsNews">False if only its length has to be brought up to date.</param>
internal sealed record Silence(DateTime NoticedAt, double Seconds, double Allowed, Policy Policy, bool IsNews)
{
    /// <summary>Each update is a commit, and a whole fleet can be silent, so it waits until the pause is this many times as long.</summary>
    private const double Growth = 1.5;

    /// <returns>Null if there is nothing to report. A silence that outlasts a mute is reported again.</returns>
    public static Silence? Of(Pulse pulse, IngestProgress progress, StreamRules rules)
    {
        var (policy, seconds) = (rules.At(takenAt: null, progress.Until), (progress.Until - pulse.LastReceivedAt).TotalSeconds);
        var isNews = pulse.ReportedMuted is not { } wasMuted || (wasMuted && !policy.IsMuted);
        return policy.AllowedPause(pulse.Patience, pulse.NormalPause) is { } allowed
            && progress.SecondsAfter(pulse.LastReceivedAt) > allowed
            && (isNews || seconds >= Growth * pulse.ReportedSeconds)
                ? new(progress.Until, seconds, allowed, policy, isNews)
                : null;
    }

    /// <summary>Gives the episodes of a silent stream their full length, and ends them, as an event arrives.</summary>
    /// <returns>Whether the stream was silent.</returns>
    public static bool TryEnd(Ledger ledger, TimeSpan? length)
    {
        if (!ledger.IsSilent())
        {
            return false;
        }

        Lengthen(ledger, length?.TotalSeconds ?? 0);
        ledger.Episodes.End(episode => episode.IsSilence(), new(Outcome.Recovered, ledger.LastReceivedAt), ledger.Outbox);
        return true;
    }

    public void Report(StreamState state)
    {
        var (ledger, detector) = (state.Ledger, state.Detector);
        Lengthen(ledger, Seconds);
        ledger.Episodes.Tracker.Open.ForEach(episode => ledger.Episodes.NoteGrowth(episode, ledger.Outbox));
        if (IsNews && IdkS.Episodes.Silences.Judge(Seconds, Allowed, detector.Features[0], detector.LastValues[0]) is { } anomaly)
        {
            var now = new Occasion(detector.Observed, new(NoticedAt, 0), NoticedAt, Policy.IsMuted, one => Describe(state, one));
            ledger.Episodes.Raise(anomaly, onset: 0, now, ledger.Outbox);
            ledger.NoteAnomaly(NoticedAt);
        }
    }

    private static void Lengthen(Ledger ledger, double seconds)
    {
        foreach (var fault in ledger.Episodes.Tracker.Open.Where(episode => episode.IsSilence()).Select(episode => episode.Faults[0]))
        {
            fault.Seconds = Math.Max(seconds, fault.Seconds ?? 0);
        }
    }

    private Outbox.Finding Describe(StreamState state, Anomaly anomaly)
    {
        var (detector, (source, partition)) = (state.Detector, state.Ledger.Last!.Value);
        var position = new EventPosition(Hub: "", partition, state.Ledger.Positions[source].Sequence, NoticedAt);
        var verdict = Detector.Alarming(new() { Reading = detector.Readings }, anomaly);
        var record = AnomalyRecord.Of(RowKeys.ForSilence(state.Stream, NoticedAt), state.Stream, position, verdict, Policy.IsMuted);
        return new(record, PreviousPeak: 0, Policy.GroupOf(detector.FeatureSet.Group), detector.Interval);
    }
}
