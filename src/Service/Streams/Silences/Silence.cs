using IdkS.Service.Rules;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Streams.Silences;

/// <summary>A pause that is longer than its stream is allowed, and has not been reported.</summary>
internal sealed record Silence(DateTime NoticedAt, double Seconds, double Allowed, Policy Policy)
{
    /// <returns>Null if the stream is not overdue, or is known to be. A silence that outlasts a mute is reported again.</returns>
    public static Silence? Of(Pulse pulse, Hearing hearing, StreamRules rules)
    {
        var policy = rules.At(takenAt: null, hearing.Until);
        var isNews = pulse.ReportedMuted is not { } wasMuted || (wasMuted && !policy.IsMuted);
        return isNews && pulse.Allowed(policy.SilentAfterSeconds) is { } allowed && hearing.SecondsAfter(pulse.LastReceivedAt) > allowed
            ? new(hearing.Until, (hearing.Until - pulse.LastReceivedAt).TotalSeconds, allowed, policy)
            : null;
    }

    /// <summary>Gives the episode of a silent stream its full length, as an event arrives.</summary>
    /// <returns>Whether the stream was silent.</returns>
    public static bool TryEnd(Ledger ledger, TimeSpan? length)
    {
        if (!ledger.IsSilent)
        {
            return false;
        }

        if (ledger is { Silence: { } open, LastReceivedAt: { } now })
        {
            var ended = (now > open.LastAt ? open with { LastAt = now, DurationSeconds = length?.TotalSeconds } : open).Resolved(now);
            ledger.Outbox.Owe(ended);
            if (ledger.Referee.Normals.Exists(normal => normal.Episode == ended.Id))
            {
                ledger.Referee.Normals.Set(ended.Id, [ended.AsDetected()]);
            }
        }

        (ledger.IsSilent, ledger.Silence) = (false, null);
        return true;
    }

    public void Report(StreamState state)
    {
        var (ledger, detector) = (state.Ledger, state.Detector);
        var (source, partition) = ledger.Last!.Value;
        var anomaly = Referee.Silence(detector.Features[0], detector.LastValues[0], Seconds, Allowed);
        var position = new EventPosition(Hub: "", partition, ledger.Positions[source].Sequence, NoticedAt);
        var verdict = Referee.Scored(new() { Reading = detector.Readings }, anomaly);
        if (ledger.Silence is { } muted)
        {
            ledger.Outbox.Owe(muted.Resolved(NoticedAt));
        }

        var id = RowKeys.ForSilence(state.Stream, NoticedAt);
        ledger.Silence = ledger.Raise(AnomalyRecord.Of(id, state.Stream, position, verdict, Policy.IsMuted), null, detector, Policy);
        ledger.IsSilent = true;
    }
}
