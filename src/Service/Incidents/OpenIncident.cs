using System.Text.Json.Serialization;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Incidents;

/// <summary>An incident that can still grow or end. It is stored as JSON in the fleet's state.</summary>
internal sealed class OpenIncident
{
    public required string Id { get; init; }

    /// <summary>Null for the main webhook.</summary>
    public required string? Receiver { get; init; }

    public required EpisodeRecord Worst { get; set; }

    /// <summary>When its first episode began, in seconds of the devices' time.</summary>
    public required double FirstOnset { get; set; }

    public required double LastOnset { get; set; }

    /// <summary>By the episode's id.</summary>
    public Dictionary<string, IncidentPart> Parts { get; set; } = [];

    [JsonPropertyName("teller")]
    public NoticeTiming Timing { get; set; } = new();

    public int CountStreams() => Parts.Values.DistinctBy(part => part.Stream).Count();

    public IncidentRecord ToRecord()
    {
        var streams = Parts.Values.OrderByDescending(part => (part.Severity, part.Stream == Worst.Stream))
            .ThenBy(part => part.Stream, StringComparer.Ordinal).DistinctBy(part => part.Stream).ToList();
        var groups = Commonest(streams.Select(part => part.Group).OfType<string>()).Take(IncidentRecord.MostListed).ToList();
        var alone = IncidentRecord.Of(Worst);
        var isOver = Parts.Values.All(part => part.ResolvedAt is not null);
        return alone with
        {
            Id = Id,
            Group = groups.FirstOrDefault(),
            Groups = groups,
            Title = streams.Count == 1 ? alone.Title : SharedTitle(),
            StartedAt = Parts.Values.Min(part => part.StartedAt),
            LastJoinedAt = Parts.Values.Max(part => part.StartedAt),
            ResolvedAt = isOver ? Parts.Values.Max(part => part.ResolvedAt) : null,
            Outcome = Parts.Values.Max(part => part.Outcome),
            StreamCount = streams.Count,
            Streams = [.. streams.Take(IncidentRecord.MostListed).Select(part => part.Stream)],
            EpisodeCount = Parts.Count,
        };
    }

    /// <summary>Takes the latest that is known of one of its episodes. Older news changes nothing.</summary>
    public void Update(EpisodeRecord episode)
    {
        Parts[episode.Id].Update(episode);
        var isWorse = episode.Id == Worst.Id ? episode.IsAheadOf(Worst)
            : episode.Severity != Worst.Severity ? episode.Severity > Worst.Severity
            : string.CompareOrdinal(episode.Stream, Worst.Stream) < 0;
        Worst = isWorse ? episode : Worst;
    }

    private static IEnumerable<T> Commonest<T>(IEnumerable<T> items)
        where T : notnull => items.CountBy(item => item)
        .OrderByDescending(entry => entry.Value).ThenBy(entry => $"{entry.Key}", StringComparer.Ordinal).Select(entry => entry.Key);

    /// <summary>It names the symptom that most devices have, and counts and ranks only those.</summary>
    private string SharedTitle()
    {
        var (symptom, having) = Parts.Values
            .SelectMany(part => part.Symptoms, (part, symptom) => (Part: part, Symptom: symptom))
            .GroupBy(one => one.Symptom, one => one.Part, (symptom, parts) => (Symptom: symptom, Parts: parts.ToList()))
            .OrderByDescending(one =>
                (one.Parts.DistinctBy(part => part.Stream).Count(), one.Parts.Count(part => part.Symptoms[0] == one.Symptom)))
            .ThenBy(one => $"{one.Symptom}", StringComparer.Ordinal)
            .First();
        var worst = having.OrderByDescending(part => (part.Symptoms[0] == symptom, part.Severity))
            .ThenBy(part => part.Stream, StringComparer.Ordinal);
        return symptom.Describe(
            FormattableString.Invariant($"{having.DistinctBy(part => part.Stream).Count():N0} devices"), worst.First().Stream);
    }
}
