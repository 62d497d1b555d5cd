using IdkS.Anomalies;

namespace IdkS.Service.Incidents;

internal enum Change
{
    Opened,
    Worsened,
    Resolved,
}

/// <summary>What has happened to an incident since it was last told of.</summary>
/// <param name="Change">Null if it is too little to tell a person, unless it passes their least severity.</param>
/// <param name="PreviousSeverity">0 the first time.</param>
/// <param name="Peaks">The episodes that are new or worse. Empty the first time, when all are.</param>
internal sealed record Telling(IncidentRecord Incident, string? Receiver, Change? Change, double PreviousSeverity, List<Notice> Peaks);

/// <summary>
/// Decides when an incident is told of. One that is still spreading waits, so that a fleet's fault is told once and whole.
/// </summary>
internal sealed class NoticeTiming
{
    /// <summary>This many times the episodes, or the evidence, is much worse.</summary>
    private const int WorseEpisodes = 5, WorseEvidence = 4;

    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan WaitPerEpisode = TimeSpan.FromSeconds(0.2), LongestWait = TimeSpan.FromMinutes(5);

    /// <summary>When the first news that is still untold was queued; null if there is none.</summary>
    public DateTime? UntoldSince { get; set; }

    public DateTime LastNewsAt { get; set; }

    /// <summary>At the last telling.</summary>
    public Extent Told { get; set; }

    /// <summary>At the last telling that had a change.</summary>
    public Extent Announced { get; set; }

    public void Hear(DateTime queuedAt) =>
        (UntoldSince, LastNewsAt) = (UntoldSince < queuedAt ? UntoldSince : queuedAt, LastNewsAt > queuedAt ? LastNewsAt : queuedAt);

    /// <param name="now">All news that was queued before this has been heard.</param>
    /// <returns>Null if there is nothing to tell, or more may come.</returns>
    public Telling? Tell(OpenIncident incident, DateTime now)
    {
        var wait = WaitPerEpisode * Math.Max(0, incident.Parts.Count - Told.Episodes - 1);
        if (UntoldSince is not { } since || (now < LastNewsAt + Lull && now < since + (wait < LongestWait ? wait : LongestWait)))
        {
            return null;
        }

        var record = incident.ToRecord();
        var (before, extent) = (Told, new Extent(record.Severity, record.EpisodeCount, record.ResolvedAt is not null));
        var change = ChangeTo(extent);
        var peaks = incident.Parts.Where(part => before.Episodes > 0 && part.Value.Severity > part.Value.Told)
            .Select(part => new Notice(part.Value.Stream, part.Key, part.Value.Severity, now)).ToList();
        foreach (var part in incident.Parts.Values)
        {
            part.Told = part.Severity;
        }

        (UntoldSince, Told, Announced) = (null, extent, change is null ? Announced : extent);
        return new(record, incident.Receiver, change, before.Severity, peaks);
    }

    private Change? ChangeTo(Extent now) =>
        Told.Episodes == 0 ? Change.Opened
        : now.IsResolved != Told.IsResolved ? now.IsResolved ? Change.Resolved : Change.Worsened
        : now.Episodes >= WorseEpisodes * Announced.Episodes ? Change.Worsened
        : Severity.EvidenceFor(now.Severity) >= WorseEvidence * Severity.EvidenceFor(Announced.Severity) ? Change.Worsened
        : null;

    internal readonly record struct Extent(double Severity, int Episodes, bool IsResolved);
}
