using IdkS.Episodes;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Incidents;

/// <summary>What an incident keeps of one of its episodes.</summary>
/// <param name="Onset">When it began, in seconds of the device's time.</param>
/// <param name="StartedAt">When that was received.</param>
internal sealed record IncidentPart(string Stream, string? Group, Symptom[] Symptoms, double Onset, DateTime StartedAt)
{
    public double Severity { get; set; }

    public DateTime? ResolvedAt { get; set; }

    public Outcome? Outcome { get; set; }

    /// <summary>When it was known to have ended, in seconds of the device's time.</summary>
    public double? EndKnown { get; set; }

    /// <summary>The <see cref="EpisodeRecord.Updates"/> of the latest news.</summary>
    public long Updates { get; set; }

    /// <summary>Its severity when a receiver was last told of it.</summary>
    public double Told { get; set; }

    public static double SecondsOf(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>Older news changes nothing. Newer can make it go on again, when an answer is undone.</summary>
    public void Update(EpisodeRecord episode)
    {
        Severity = Math.Max(Severity, episode.Severity);
        if (episode.Updates > Updates || (episode.Updates == Updates && ResolvedAt is null))
        {
            (Updates, ResolvedAt, Outcome) = (episode.Updates, episode.ResolvedAt, episode.Outcome);
            EndKnown = episode.EndKnownAt is { } known ? SecondsOf(known) : null;
        }
    }

    public bool WasGoingOnAt(double seconds) => Onset <= seconds && (ResolvedAt is null || EndKnown >= seconds);

    public bool IsOfPeers() => Symptoms[0].Way is Way.AbovePeers or Way.BelowPeers;
}
