using IdkS.Episodes;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Streams.Episodes;

/// <summary>One stream's episodes as people see them: it keeps their records in step with the tracker, and takes answers.</summary>
/// <remarks>
/// What is muted or called normal is still followed. So it is raised when its excuse no longer holds, and an answer can be undone.
/// A stream has one book for all that it finds itself, and its group has another for it. It is stored as JSON.
/// </remarks>
internal sealed partial class EpisodeBook
{
    public EpisodeTracker Tracker { get; set; } = new();

    /// <summary>Those of the tracker's episodes that have one, as they were last put in an outbox.</summary>
    public List<EpisodeRecord> Records { get; set; } = [];

    /// <summary>Takes a reading.</summary>
    /// <param name="anomaly">The one that it gave, if any.</param>
    /// <param name="onset">Its <see cref="FeatureFault.Onset"/>.</param>
    /// <returns>The anomaly that stands, with its episode's number.</returns>
    public Anomaly? Take(Anomaly? anomaly, long onset, IFaultSource source, Occasion now, Outbox outbox)
    {
        if (anomaly is not null && Normals.Cover(anomaly))
        {
            Tracker.Take(anomaly, now.Readings, onset, Audience.Excused);
            anomaly = null;
        }

        (anomaly, onset) = anomaly is null && FindUnexcused(source, now) is var (lasting, began) ? (lasting, began) : (anomaly, onset);
        var raised = anomaly is null ? null : Raise(anomaly, onset, now, outbox);
        List<(Episode, Ending)> ended = [];
        Tracker.Follow(source, now.Arrival, ended);
        Tracker.Open.ForEach(episode => NoteGrowth(episode, outbox));
        foreach (var (episode, ending) in ended)
        {
            Close(episode, ending, now.Time, outbox);
        }

        return raised;
    }

    /// <summary>Stores an anomaly, with the episode that it starts or joins.</summary>
    public Anomaly Raise(Anomaly anomaly, long onset, Occasion now, Outbox outbox)
    {
        var episode = Tracker.Take(anomaly, now.Readings, onset, now.IsMuted ? Audience.Muted : Audience.Everyone);
        var (finding, before) = (now.Describe(anomaly), RecordOf(episode));
        var first = finding.Anomaly with { Episode = episode.Id ??= finding.Anomaly.Id };
        outbox.Findings.Add(finding with { Anomaly = first, PreviousPeak = before?.Severity ?? 0 });
        Publish((before?.With(first) ?? EpisodeRecord.Of(first)).Reaching(episode).GoingOn(), outbox);
        return anomaly with { Episode = episode.FirstReading };
    }

    /// <summary>Puts an episode's record in the outbox, if its fault has gone much further than that says.</summary>
    public void NoteGrowth(Episode episode, Outbox outbox)
    {
        if (episode.Audience != Audience.Excused && RecordOf(episode) is { } record && record.IsOutgrownBy(episode))
        {
            Publish(record.Reaching(episode), outbox);
        }
    }

    /// <summary>Ends some episodes, whatever their readings say.</summary>
    public void End(Predicate<Episode> isOver, Ending ending, Outbox outbox)
    {
        foreach (var episode in Tracker.Open.FindAll(isOver))
        {
            Tracker.Open.Remove(episode);
            Close(episode, ending, ending.At, outbox);
        }
    }

    /// <summary>Whether an episode has all the audience that an anomaly could have now.</summary>
    private static bool IsHeard(Episode episode, Occasion now) =>
        episode.Audience == Audience.Everyone || (episode.Audience == Audience.Muted && now.IsMuted);

    private EpisodeRecord? RecordOf(Episode episode) => Records.Find(record => record.Id == episode.Id);

    private void Publish(EpisodeRecord record, Outbox outbox)
    {
        Records.RemoveAll(known => known.Id == record.Id);
        Records.Add(record = record with { Updates = record.Updates + 1 });
        outbox.Owe(record);
    }

    private void Close(Episode episode, Ending ending, DateTime? time, Outbox outbox)
    {
        if (RecordOf(episode) is not { } record)
        {
            return;
        }

        if (episode.Audience == Audience.Excused)
        {
            CloseAnswered(episode, record, ending, outbox);
        }
        else
        {
            Publish(record.Reaching(episode).Ended(ending, time) with { Extent = Likeness.AllOf(episode) }, outbox);
        }

        Records.RemoveAll(known => known.Id == record.Id);
    }

    /// <summary>A fault that this reading shows, that nobody was told of, and that has outlasted its mute or outgrown its mark.</summary>
    private (Anomaly Anomaly, long Onset)? FindUnexcused(IFaultSource source, Occasion now)
    {
        foreach (var episode in Tracker.Open.Where(open => !IsHeard(open, now)))
        {
            foreach (var fault in episode.Faults.Where(fault => fault.Ending is null && !IsRaised(fault, episode, now)))
            {
                if (source.StandingOf(fault) is { Condition: Condition.Faulty, Shown: var (value, expected) } standing)
                {
                    var shown = Likeness.Of(fault, episode.Id ?? "") with { Value = value, Expected = expected };
                    if (fault.Kind == AnomalyKind.Limit || !Normals.Cover(shown))
                    {
                        return (fault.AsAnomaly(value, expected) with { Peers = standing.Peers }, fault.Onset);
                    }
                }
            }
        }

        return null;
    }

    /// <summary>Whether another episode has the fault. One from before a mute does not know what happened during it.</summary>
    private bool IsRaised(FeatureFault fault, Episode unheard, Occasion now) => Tracker.Open.Exists(open =>
        IsHeard(open, now)
        && open.FindLive(fault.Kind, fault.Feature) is not null
        && (unheard.Audience == Audience.Excused || open.Quiet <= unheard.Quiet));
}
