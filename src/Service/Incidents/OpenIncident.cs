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
    public Dictionary<string, Part> Parts { get; set; } = [];

    public Teller Teller { get; set; } = new();

    public IncidentRecord ToRecord()
    {
        var streams = Parts.Values.OrderByDescending(part => (part.Severity, part.Stream == Worst.Stream))
            .ThenBy(part => part.Stream, StringComparer.Ordinal).DistinctBy(part => part.Stream).ToList();
        var groups = Commonest(streams.Select(part => part.Group).OfType<string>()).Take(IncidentRecord.MostListed).ToList();
        var alone = IncidentRecord.Of(Worst);
        var devices = FormattableString.Invariant($"{streams.Count:N0} devices");
        return alone with
        {
            Id = Id,
            Group = groups.FirstOrDefault(),
            Groups = groups,
            Title = streams.Count == 1
                ? alone.Title
                : Commonest(Parts.Values.Select(part => part.Symptoms[0])).First().Describe(devices, Worst.Stream),
            StartedAt = Parts.Values.Min(part => part.StartedAt),
            LastJoinedAt = Parts.Values.Max(part => part.StartedAt),
            ResolvedAt = Parts.Values.Any(part => part.ResolvedAt is null) ? null : Parts.Values.Max(part => part.ResolvedAt),
            StreamCount = streams.Count,
            Streams = [.. streams.Take(IncidentRecord.MostListed).Select(part => part.Stream)],
            EpisodeCount = Parts.Count,
        };
    }

    /// <summary>Takes the latest that is known of one of its episodes. Older news changes nothing.</summary>
    public void Update(EpisodeRecord episode)
    {
        var part = Parts[episode.Id];
        (part.Severity, part.ResolvedAt) = (Math.Max(part.Severity, episode.Severity), part.ResolvedAt ?? episode.ResolvedAt);
        var isWorse = episode.Id == Worst.Id ? episode.IsAheadOf(Worst)
            : episode.Severity != Worst.Severity ? episode.Severity > Worst.Severity
            : string.CompareOrdinal(episode.Stream, Worst.Stream) < 0;
        Worst = isWorse ? episode : Worst;
    }

    private static IEnumerable<T> Commonest<T>(IEnumerable<T> items)
        where T : notnull => items.CountBy(item => item)
        .OrderByDescending(entry => entry.Value).ThenBy(entry => $"{entry.Key}", StringComparer.Ordinal).Select(entry => entry.Key);
}
