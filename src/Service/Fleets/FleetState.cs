using IdkS.Episodes;
using IdkS.Service.Groups;
using IdkS.Service.Incidents;
using IdkS.Service.Rules;

namespace IdkS.Service.Fleets;

/// <summary>
/// The second stage in memory: groups and incidents. Changing it does no I/O, so a change that loses its race is thrown away.
/// </summary>
internal sealed class FleetState(FleetLedger ledger)
{
    /// <summary>News waits this long for the other partitions, so that it is taken in the order in which it happened.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(5);

    /// <summary>A partition that lags can bring another episode to an incident that seemed to be over.</summary>
    private static readonly TimeSpan Afterlife = TimeSpan.FromHours(1);

    public FleetLedger Ledger => ledger;

    public Fleet Fleet { get; } = new(ledger.PeerEpisodes, ledger.Retired);

    public IncidentBook Incidents { get; } = new(ledger.Incidents);

    /// <summary>Takes letters, and puts what they give in a new outbox. A letter that comes again changes nothing.</summary>
    /// <param name="recalled">Incidents that it may lack.</param>
    /// <param name="heard">As it was before the letters were listed.</param>
    /// <param name="now">All letters that were queued before this time are among them.</param>
    /// <returns>Whether anything changed.</returns>
    public bool Take(
        IReadOnlyList<Letter> letters, IEnumerable<StoredIncident> recalled, Fleet.Heard heard, Policies policies, DateTime now)
    {
        var outbox = ledger.Outbox = new();
        var missed = recalled.SelectMany(stored => Recall(stored, policies, now, outbox)).ToList();
        foreach (var sample in letters.SelectMany(letter => letter.Samples))
        {
            Fleet.Add(sample, policies, outbox.Verdicts);
        }

        foreach (var letter in letters.OrderBy(letter => letter.QueuedAt))
        {
            Obey(letter.Message, outbox);
        }

        var hasCompared = Fleet.Compare(heard, policies, outbox.Verdicts);
        var heardUntil = new Lazy<DateTime>(() => heard(Fleet.Devices.Values.Select(device => device.Place)));
        var held = letters.Where(letter => now - letter.QueuedAt < LongestHold && letter.Message.News?.Episode.LastAt > heardUntil.Value)
            .ToList();
        var taken = letters.ExceptBy(held.Select(letter => letter.Key), letter => letter.Key).ToList();
        outbox.Taken.AddRange(taken.Select(letter => letter.Key));

        var own = taken.Where(letter => letter.Message.News is not null).Select(letter => (letter.Message.News!, letter.QueuedAt));
        Gather(own.Concat(missed.Concat(EpisodeNews.AllIn(outbox.Verdicts)).Select(news => (news, now))), policies, outbox);
        var heardAllUntil = held.Select(letter => letter.QueuedAt).Append(now).Min();
        outbox.Tellings.AddRange(ledger.Incidents.Select(incident => incident.Timing.Tell(incident, heardAllUntil)).OfType<Telling>());
        Incidents.Drop(
            incident => incident.Timing is { UntoldSince: null, Told.IsResolved: true } timing && now - timing.LastNewsAt > Afterlife);
        return hasCompared || missed.Count + outbox.Taken.Count + outbox.Tellings.Count > 0;
    }

    /// <returns>Each of its episodes as news, since any may have changed while the incident was not followed.</returns>
    private IEnumerable<EpisodeNews> Recall(StoredIncident stored, Policies policies, DateTime now, FleetOutbox outbox)
    {
        var (record, episodes) = stored;
        if (!Incidents.TryRestore(stored, policies.At(record.Streams[0], takenAt: null, record.StartedAt).Receiver, now))
        {
            return [];
        }

        // The comparison that found such a fault is lost, so nothing could tell of its end.
        foreach (var orphan in episodes.Where(one =>
            one is { Kind: AnomalyKind.Peers, Ongoing: true } && !ledger.PeerEpisodes.IsFollowing(one.Stream)))
        {
            outbox.Verdicts.Owe(orphan.Ended(new(Outcome.Retired, At: null), knownAt: null) with { Updates = orphan.Updates + 1 });
        }

        return episodes.Select(episode => new EpisodeNews(episode, Onset: null));
    }

    private void Obey(Message message, FleetOutbox outbox)
    {
        if (message.Forgotten is { RetiredAfter: { } until } retiring)
        {
            Fleet.Retire(retiring.Stream, until, outbox.Verdicts);
        }
        else if (message.Forgotten is { } relearning)
        {
            Fleet.Relearn(relearning.Stream, Outcome.Answered, outbox.Verdicts);
        }
        else if (message.Marked is var (episode, isNormal))
        {
            Fleet.Mark(episode, isNormal, outbox.Verdicts);
        }
    }

    private void Gather(IEnumerable<(EpisodeNews News, DateTime QueuedAt)> all, Policies policies, FleetOutbox outbox)
    {
        HashSet<OpenIncident> changed = [];
        foreach (var (news, queuedAt) in EpisodeNews.InOrder([.. all], item => item.News))
        {
            var (episode, isNew) = (news.Episode, Incidents.Find(news.Episode.Id) is null);
            if (Incidents.Take(news, policies.At(episode.Stream, news.Onset?.Anomaly.Time, episode.StartedAt).Receiver) is { } incident)
            {
                outbox.Joinings.AddRange(isNew ? [new(episode.Stream, episode.Id, incident.Id)] : []);
                incident.Timing.Hear(queuedAt);
                changed.Add(incident);
            }
        }

        outbox.Incidents.AddRange(changed.Select(incident => incident.ToRecord()));
    }
}
