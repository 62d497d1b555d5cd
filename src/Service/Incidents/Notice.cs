namespace IdkS.Service.Streams.Findings;

/// <summary>That an episode has reached a new peak, of which the webhook is still to be told.</summary>
internal sealed record Notice(string Stream, string Episode, double Severity, DateTime QueuedAt)
{
    /// <summary>One for each unmuted episode that an outbox starts or escalates, at its highest peak.</summary>
    public static IEnumerable<Notice> AllIn(Outbox outbox, double minSeverity, DateTime now) => outbox.Findings
        .Where(finding => finding.Anomaly.Severity > finding.PreviousPeak)
        .Select(finding => finding.Anomaly)
        .Where(anomaly => !anomaly.Muted && anomaly.Severity >= minSeverity)
        .GroupBy(anomaly => anomaly.Episode, (id, peaks) => new Notice(peaks.First().Stream, id, peaks.Max(peak => peak.Severity), now));
}
