using System.Runtime.InteropServices;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Incidents;

/// <summary>Decides which episodes are one event. It does no I/O, and so serves the service and the tool alike.</summary>
/// <remarks>
/// Devices share an incident if they are in one group, a feature of theirs did the same, and that began at much the same time. Silence
/// needs no group, since a gateway serves devices of any make. And a device's own alarm shares one with its peers' word on the same fault.
/// </remarks>
/// <param name="incidents">Oldest first.</param>
internal sealed class IncidentBook(List<OpenIncident> incidents)
{
    /// <summary>In seconds. However fast devices report, a person sees one event in what begins within this.</summary>
    private const double LeastGap = 60;

    /// <summary>Slower devices get this many of their intervals.</summary>
    private const int GapIntervals = 10;

    /// <summary>Chance alarms never stop in a large fleet, so a chain of neighbours ends after this many gaps.</summary>
    private const int LongestChain = 4;

    /// <summary>In intervals. An own alarm may come this long before its peers' verdict, or after it, though either has ended.</summary>
    private const int LongestLead = 40, LongestLag = 100;

    /// <summary>What more than this share of a group did is not what sets one device apart from it.</summary>
    private const double MostShareOfGroup = 0.25;

    /// <summary>Only the latest incidents with a symptom can still be open to it.</summary>
    private const int MostCandidates = 64;

    private readonly Dictionary<string, OpenIncident> _byEpisode = [];
    private readonly Dictionary<string, List<(OpenIncident Incident, IncidentPart Part)>> _byStream = [];
    private readonly Dictionary<Key, List<OpenIncident>> _bySymptom = [];
    private bool _isIndexed;

    public IReadOnlyList<OpenIncident> Incidents => incidents;

    public OpenIncident? Find(string episode)
    {
        if (!_isIndexed)
        {
            Reindex();
        }

        return _byEpisode.GetValueOrDefault(episode);
    }

    /// <param name="receiver">Who is told of the episode's stream. Streams of different receivers share no incident.</param>
    /// <returns>The episode's incident. Null if it has none, and this news cannot start one.</returns>
    public OpenIncident? Take(EpisodeNews news, string? receiver)
    {
        var incident = Find(news.Episode.Id) ?? (news.Onset is { } onset ? Admit(news.Episode, onset, receiver) : null);
        incident?.Update(news.Episode);
        return incident;
    }

    /// <summary>Takes up an incident again, as one whose receiver knows all that its row says.</summary>
    /// <returns>False if it is known, or has no episodes left.</returns>
    public bool TryRestore(StoredIncident stored, string? receiver, DateTime now)
    {
        var (record, episodes) = stored;
        if (episodes is [] || episodes.Any(episode => Find(episode.Id) is not null))
        {
            return false;
        }

        var parts = episodes.ToDictionary(episode => episode.Id, episode => new IncidentPart(
            episode.Stream, record.Group, Symptom.AllOf(episode.AsDetected()), IncidentPart.SecondsOf(episode.Time), episode.StartedAt)
        {
            Told = episode.Severity,
        });
        var told = new NoticeTiming.Extent(record.Severity, record.EpisodeCount, record.ResolvedAt is not null);
        incidents.Add(new()
        {
            Id = record.Id,
            Receiver = receiver,
            Worst = episodes[0],
            FirstOnset = parts.Values.Min(part => part.Onset),
            LastOnset = parts.Values.Max(part => part.Onset),
            Parts = parts,
            Timing = new() { Told = told, Announced = told, LastNewsAt = now },
        });
        foreach (var episode in episodes)
        {
            incidents[^1].Update(episode);
            Index(incidents[^1], episode.Id, parts[episode.Id]);
        }

        return true;
    }

    public void Drop(Predicate<OpenIncident> isDone) => _isIndexed &= incidents.RemoveAll(isDone) == 0;

    private static Key KeyOf(OpenIncident incident, IncidentPart part, Symptom symptom) =>
        new(symptom, symptom.Way == Way.Silent ? "" : part.Group, incident.Receiver, incident.Worst.Muted);

    private OpenIncident Admit(EpisodeRecord episode, Outbox.Finding onset, string? receiver)
    {
        // A silence began long before it is noticed.
        var first = onset.Anomaly;
        var began = IncidentPart.SecondsOf(first.Time) - (first.Kind == AnomalyKind.Silent ? first.DurationSeconds ?? 0 : 0);
        var part = new IncidentPart(episode.Stream, onset.Group, Symptom.AllOf(first.AsDetected()), began, episode.StartedAt);
        var alone = new OpenIncident { Id = episode.Id, Receiver = receiver, Worst = episode, FirstOnset = began, LastOnset = began };
        var incident = FindOnSameDevice(alone, part, onset) ?? FindOnOtherDevices(alone, part, onset.Interval) ?? alone;
        if (incident == alone)
        {
            incidents.Add(alone);
        }

        (incident.FirstOnset, incident.LastOnset) = (Math.Min(incident.FirstOnset, began), Math.Max(incident.LastOnset, began));
        incident.Parts.Add(episode.Id, part);
        Index(incident, episode.Id, part);
        return incident;
    }

    private OpenIncident? FindOnSameDevice(OpenIncident alone, IncidentPart part, Outbox.Finding onset)
    {
        bool IsSameFault(OpenIncident incident, IncidentPart known)
        {
            var (own, peers) = part.IsOfPeers() ? (known, part) : (part, known);
            var isNear = (own.Onset - peers.Onset) / onset.Interval is >= -LongestLead and <= LongestLag;
            return !own.IsOfPeers() && peers.IsOfPeers()
                && own.Symptoms.Any(symptom => peers.Symptoms.Any(
                    other => isNear ? symptom.Feature == other.Feature : known.WasGoingOnAt(part.Onset) && symptom.Agrees(other)))
                && (incident.Receiver, incident.Worst.Muted) == (alone.Receiver, alone.Worst.Muted)
                && (onset.Anomaly.Peers is not { } others || incident.CountStreams() <= Math.Max(1, MostShareOfGroup * others));
        }

        return _byStream.GetValueOrDefault(part.Stream)?.TakeLast(MostCandidates)
            .LastOrDefault(one => IsSameFault(one.Incident, one.Part)).Incident;
    }

    private OpenIncident? FindOnOtherDevices(OpenIncident alone, IncidentPart part, double interval)
    {
        var gap = Math.Max(LeastGap, GapIntervals * interval);
        bool IsNear(OpenIncident other) => part.Onset >= other.FirstOnset - gap && part.Onset <= other.LastOnset + gap
            && Math.Max(part.Onset - other.FirstOnset, other.LastOnset - part.Onset) <= LongestChain * gap
            && other.Parts.Values.Any(known => known.Stream != part.Stream);

        return part.Symptoms.Select(symptom => KeyOf(alone, part, symptom))
            .Where(key => key.Symptom.Way == Way.Silent || (key.Group is not null && interval > 0))
            .SelectMany(key => _bySymptom.GetValueOrDefault(key)?.TakeLast(MostCandidates) ?? [])
            .Where(IsNear)
            .MaxBy(other => other.Parts.Count);
    }

    private void Reindex()
    {
        _byEpisode.Clear();
        _byStream.Clear();
        _bySymptom.Clear();
        _isIndexed = true;
        foreach (var incident in incidents)
        {
            foreach (var (id, part) in incident.Parts)
            {
                Index(incident, id, part);
            }
        }
    }

    private void Index(OpenIncident incident, string episode, IncidentPart part)
    {
        _byEpisode[episode] = incident;
        (CollectionsMarshal.GetValueRefOrAddDefault(_byStream, part.Stream, out _) ??= []).Add((incident, part));
        foreach (var symptom in part.Symptoms)
        {
            var having = CollectionsMarshal.GetValueRefOrAddDefault(_bySymptom, KeyOf(incident, part, symptom), out _) ??= [];
            if (!having.TakeLast(MostCandidates).Contains(incident))
            {
                having.Add(incident);
            }
        }
    }

    private readonly record struct Key(Symptom Symptom, string? Group, string? Receiver, bool IsMuted);
}
