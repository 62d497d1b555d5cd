using System.Text.Json.Serialization;
using IdkS.Episodes;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Episodes;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;
using IdkS.Time;

namespace IdkS.Service.Streams.State;

/// <summary>All that is stored of a stream beside its readings and its detector.</summary>
internal sealed class Ledger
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

    /// <summary>Set only until a stream from before episodes were stored has been loaded.</summary>
    [JsonPropertyName("episode")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FormerEpisode? FormerEpisode { get; set; }

    public EpisodeBook Episodes { get; set; } = new();

    public Excursions Excursions { get; set; } = [];

    public Cadence Cadence { get; set; } = new();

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

    public bool IsSilent() => Episodes.Tracker.Open.Exists(episode => episode.IsSilence());

    public void NoteAnomaly(DateTime receivedAt) => LastAnomalyAt = LastAnomalyAt > receivedAt ? LastAnomalyAt : receivedAt;

    /// <summary>Takes the time of an anomaly that the stream's group has found.</summary>
    /// <returns>Whether that changed anything.</returns>
    public bool TryNoteAnomaly(DateTime receivedAt)
    {
        var isNews = LastReceivedAt is not null && !IsRetired && !(LastAnomalyAt >= receivedAt);
        LastAnomalyAt = isNews ? receivedAt : LastAnomalyAt;
        return isNews;
    }

    /// <summary>Ends every episode. A reading that is still outside its limit then starts one again.</summary>
    public void EndEpisodes(Outcome outcome)
    {
        Episodes.End(_ => true, new(outcome, LastReceivedAt), Outbox);
        Excursions.Clear();
    }

    internal readonly record struct LastSource(string Source, string Partition);
}
