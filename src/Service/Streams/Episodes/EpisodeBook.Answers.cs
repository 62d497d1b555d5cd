using System.Text.Json.Serialization;
using IdkS.Episodes;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Streams.Episodes;

// "This is normal", and all that it takes to undo that.
internal sealed partial class EpisodeBook
{
    public Normals Normals { get; set; } = [];

    /// <summary>By id, how the faults of episodes that were ended by a mark went on to end.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, Ending>? TrueEndings { get; set; }

    /// <summary>The marks that had to make room most recently.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Displacement? Displaced { get; set; }

    /// <summary>Excuses an episode's like, as far and as long as it went, and ends it. Only its rule can excuse a limit.</summary>
    /// <param name="anomalies">Its anomalies, which also know its lesser causes.</param>
    /// <param name="at">When the stream was last heard.</param>
    /// <returns>Whether anything changed.</returns>
    public bool Mark(EpisodeRecord record, IEnumerable<Anomaly> anomalies, DateTime? at, Outbox outbox)
    {
        var open = Tracker.Open.Find(episode => episode.Id == record.Id);
        if (open?.Audience is null or Audience.Excused && Normals.Has(record.Id))
        {
            return false;
        }

        // A fault that had not ended may last for any time.
        var extent = open is null ? record.Extent ?? [] : Likeness.AllOf(open);
        var readings = open is null && record.Outcome == Outcome.Recovered ? extent.Max(one => one.Readings) : null;
        var causes = anomalies.SelectMany(anomaly => Likeness.Of(anomaly, record.Id)).Concat(extent);
        var before = Normals.ToList();
        var hasChanged = Normals.Set(record.Id, causes.Select(cause => cause with { Readings = readings }));
        if (before.FindAll(mark => mark.Episode != record.Id && !Normals.Has(mark.Episode)) is [_, ..] displaced)
        {
            Displaced = new(record.Id, displaced);
            displaced.ForEach(mark => TrueEndings?.Remove(mark.Episode));
        }

        if (open is not { Audience: not Audience.Excused } || record.Kind == AnomalyKind.Limit || RecordOf(open) is not { } latest)
        {
            return hasChanged;
        }

        open.Audience = Audience.Excused;
        Publish(latest.Reaching(open).Ended(new(Outcome.Answered, at), at) with { Extent = extent }, outbox);
        return true;
    }

    /// <summary>Takes a mark back. An episode that it ended goes on, or has ended as its readings did.</summary>
    /// <returns>Whether anything changed.</returns>
    public bool Unmark(EpisodeRecord record, Outbox outbox)
    {
        var hasChanged = Normals.Set(record.Id, Array.Empty<Likeness>())
            | Displaced?.Marks.RemoveAll(mark => mark.Episode == record.Id) > 0;
        if (hasChanged && Displaced?.By == record.Id)
        {
            Normals.InsertRange(0, Displaced.Marks.FindAll(mark => !Normals.Has(mark.Episode)));
        }

        if (Tracker.Open.Find(episode => episode.Id == record.Id) is { Audience: Audience.Excused } open && RecordOf(open) is { } latest)
        {
            open.Audience = latest.Muted ? Audience.Muted : Audience.Everyone;
            Publish(latest.Reaching(open).GoingOn(), outbox);
            return true;
        }

        if (TrueEndings?.Remove(record.Id, out var ending) == true)
        {
            outbox.Owe(record.Ended(ending!, ending!.At) with { Updates = record.Updates + 1 });
            return true;
        }

        return hasChanged;
    }

    /// <summary>The episodes whose marks are back, because the one that displaced them has been taken back.</summary>
    public IEnumerable<string> RestoredBy(string episode) => Displaced?.By == episode && !Normals.Has(episode)
        ? Displaced.Marks.Select(mark => mark.Episode).Distinct().Where(Normals.Has)
        : [];

    /// <summary>Only now is it known how long a pause or a loss of data was, and so how long the next may be.</summary>
    private void CloseAnswered(Episode episode, EpisodeRecord record, Ending ending, Outbox outbox)
    {
        if (Normals.Has(record.Id))
        {
            var waits = Likeness.AllOf(episode).Where(one => one.Seconds > 0).Select(one => one with { Readings = null });
            Normals.Set(record.Id, [.. waits, .. Normals.Where(mark => mark.Episode == record.Id)]);
            (TrueEndings ??= [])[record.Id] = ending;
        }

        if (episode.IsSilence())
        {
            Publish(record.Reaching(episode), outbox);
        }
    }

    /// <param name="By">The episode whose mark took their place.</param>
    internal sealed record Displacement(string By, List<Likeness> Marks);
}
