using System.Text.Json.Serialization;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;

namespace IdkS.Service.Streams.State;

/// <summary>All that is stored of a stream beside its readings and its detector.</summary>
internal sealed class Ledger : IJsonOnDeserialized
{
    /// <summary>Twice the partitions of the largest hub. Only positions in hubs that are long gone are ever dropped.</summary>
    public const int MostPositions = 2048;

    /// <summary>A batch comes from one partition, so its key is worked out once and not for every event.</summary>
    private (string Hub, string Partition, string Source) _last;

    /// <summary>Counts the snapshots. A head continues the snapshot that has the same number.</summary>
    public long Generation { get; set; }

    /// <summary>By <see cref="EventPosition.Source"/>.</summary>
    public required Dictionary<string, Watermark> Positions { get; init; }

    public required Outbox Outbox { get; set; }

    /// <summary>Whose position moved last. Null until the model has learnt something.</summary>
    public LastSource? Last { get; set; }

    /// <summary>The records of the referee's open episodes.</summary>
    public List<EpisodeRecord> Ongoing { get; set; } = [];

    /// <summary>The silence that the stream is in. Format 3 kept the referee's one open episode here too.</summary>
    [JsonPropertyName("openEpisode")]
    public EpisodeRecord? Silence { get; set; }

    [JsonPropertyName("episode")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FormerEpisode? FormerEpisode { get; set; }

    public Referee Referee { get; set; } = new();

    public Cadence Cadence { get; set; } = new();

    public bool IsSilent { get; set; }

    /// <summary>An operator has retired the stream, and no new event has come since.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsRetired { get; set; }

    /// <summary>Set while the model has learnt nothing but history.</summary>
    public Lesson? Lesson { get; set; }

    /// <summary>When the present model's first reading was received.</summary>
    public DateTime? LearningSince { get; set; }

    public DateTime? LastReceivedAt { get; set; }

    public DateTime? LastAnomalyAt { get; set; }

    /// <summary>Null until a reading has a spare text, so most streams store nothing for it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MixWatch? MixWatch { get; set; }

    /// <summary>Null until a value has a word beside it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Naming? Naming { get; set; }

    /// <summary>Whether the model began in format 3 or before, and so may know its features by their original names.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsInherited { get; set; }

    public static Ledger Empty() => new() { Positions = [], Outbox = Outbox.Empty() };

    /// <summary>Moves past an event.</summary>
    /// <returns>False if the stream has seen it before.</returns>
    public bool TryAdvance(EventPosition position)
    {
        if ((position.Hub, position.Partition) != (_last.Hub, _last.Partition))
        {
            _last = (position.Hub, position.Partition, position.Source);
        }

        var source = _last.Source;
        if (Positions.TryGetValue(source, out var reached))
        {
            if (reached.Advance(position) is not { } advanced)
            {
                return false;
            }

            Positions[source] = advanced;
        }
        else
        {
            if (Positions.Count >= MostPositions)
            {
                Positions.Remove(Positions.MinBy(entry => entry.Value.Latest).Key);
            }

            Positions[source] = Watermark.At(position);
        }

        (Last, IsRetired) = (new(source, position.Partition), false);
        LastReceivedAt = LastReceivedAt > position.EnqueuedAt ? LastReceivedAt : position.EnqueuedAt;
        return true;
    }

    /// <summary>Puts an anomaly in the outbox, with the episode that it starts or joins.</summary>
    public EpisodeRecord Raise(AnomalyRecord anomaly, EpisodeRecord? joined, Detector detector, Policy policy)
    {
        LastAnomalyAt = LastAnomalyAt > anomaly.ReceivedAt ? LastAnomalyAt : anomaly.ReceivedAt;
        return Outbox.Raise(anomaly, joined, policy.GroupOf(detector.FeatureSet.Group), detector.Interval);
    }

    /// <summary>Takes the time of an anomaly that the stream's group has found.</summary>
    /// <returns>Whether that changed anything.</returns>
    public bool TryNoteAnomaly(DateTime receivedAt)
    {
        var isNews = LastReceivedAt is not null && !IsRetired && !(LastAnomalyAt >= receivedAt);
        LastAnomalyAt = isNews ? receivedAt : LastAnomalyAt;
        return isNews;
    }

    /// <summary>Lets the referee judge a reading, and puts what that begins, adds or ends in the outbox.</summary>
    /// <param name="index">The reading's place in its event.</param>
    /// <inheritdoc cref="Referee.Judge"/>
    public Verdict Judge(
        EventPosition position, int index, in Reading reading, Verdict verdict, Policy policy, bool isPauseNews, Detector detector)
    {
        verdict = Referee.Judge(reading, verdict, policy, isPauseNews, detector, position.EnqueuedAt);
        foreach (var ended in Referee.Ended)
        {
            Resolve(ended);
        }

        if (verdict.Anomaly is not null)
        {
            var (id, episode) = (RowKeys.ForReading(position, index), Referee.Episodes[^1]);
            var anomaly = AnomalyRecord.Of(id, reading.Stream, position, verdict, policy.IsMuted) with
            {
                Device = reading.Device,
                Time = reading.Time?.UtcDateTime ?? position.EnqueuedAt,
                Episode = episode.Id ??= id,
            };
            Ongoing.Add(Raise(anomaly, TakeRecord(episode), detector, policy));
        }

        return verdict;
    }

    /// <summary>Ends one of the referee's episodes, and puts that in the outbox.</summary>
    public void Resolve(OpenEpisode episode)
    {
        Referee.Episodes.Remove(episode);
        if (TakeRecord(episode) is { } record)
        {
            Outbox.Owe(record.Resolved(episode.OrdinarySince ?? LastReceivedAt) with { Accepted = episode.IsAccepted });
        }
    }

    /// <summary>Ends every episode, a silence too.</summary>
    public void ResolveAll()
    {
        Array.ForEach([.. Referee.Episodes], Resolve);
        if (Silence is { } silence)
        {
            Outbox.Owe(silence.Resolved(LastReceivedAt));
        }

        // A reading that is still outside its limit must start an episode again.
        Referee.Excursions.Clear();
        (Silence, IsSilent) = (null, false);
    }

    /// <summary>Lets an episode of an earlier release go on.</summary>
    public void Adopt(EpisodeRecord record, long firstReading, long quiet)
    {
        Ongoing.Add(record);
        Referee.Episodes.Add(
            new() { FirstReading = firstReading, IsMuted = record.Muted, Id = record.Id, Quiet = quiet, OrdinarySince = record.LastAt });
    }

    void IJsonOnDeserialized.OnDeserialized()
    {
        if (!IsSilent && Silence is { } record && Referee.Former is { } open)
        {
            Adopt(record, open.FirstReading, open.Quiet);
        }

        (Silence, Referee.Former) = (IsSilent ? Silence : null, null);
    }

    /// <summary>Removes the record of one of the referee's episodes.</summary>
    private EpisodeRecord? TakeRecord(OpenEpisode episode)
    {
        var record = Ongoing.Find(record => record.Id == episode.Id);
        Ongoing.RemoveAll(record => record.Id == episode.Id);
        return record;
    }

    internal readonly record struct LastSource(string Source, string Partition);
}
