using System.Text.Json.Serialization;

namespace IdkS.Service.Incidents;

/// <summary>That a receiver is still to be told of an episode's new peak, or of an incident's change.</summary>
/// <param name="Episode">The id of the episode, or of the incident.</param>
/// <param name="Change">Null for an episode.</param>
/// <param name="WithEpisodes">Whether it stands for all the incident's episodes too.</param>
internal sealed record Notice(
    string Stream,
    string Episode,
    double Severity,
    DateTime QueuedAt,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] Change? Change = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool WithEpisodes = false)
{
    /// <summary>What a telling gives a receiver. An incident opens for it when it first reaches its least severity.</summary>
    /// <param name="wantsEpisodes">False for a chat, which tells of incidents alone.</param>
    public static IEnumerable<Notice> AllOf(Telling telling, double minSeverity, bool wantsEpisodes, DateTime now)
    {
        var (incident, isFirst) = (telling.Incident, telling.Change == Incidents.Change.Opened || telling.PreviousSeverity < minSeverity);
        var peaks = telling.Peaks.Where(peak => wantsEpisodes && !isFirst && peak.Severity >= minSeverity);
        var change = isFirst ? Incidents.Change.Opened : telling.Change;
        return incident.Muted || incident.Severity < minSeverity ? []
            : change is null ? peaks
            : peaks.Append(new(incident.Streams[0], incident.Id, incident.Severity, now, change, WithEpisodes: isFirst));
    }
}
