using System.Runtime.InteropServices;
using IdkS.Alarms;
using IdkS.Peers;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;
using IdkS.Settings;

namespace IdkS.Service.Groups;

/// <summary>Makes a group's verdicts into anomalies and episodes, as a stream's referee does with its own. It is stored as JSON.</summary>
internal sealed class PeerEpisodes
{
    /// <summary>By stream.</summary>
    public Dictionary<string, List<Open>> Ongoing { get; set; } = [];

    /// <summary>By stream.</summary>
    public Dictionary<string, Normals> Normals { get; set; } = [];

    /// <summary>Takes all that a round has found in one sample.</summary>
    public void Take(Sample sample, IEnumerable<Departure> departures, Policy policy, double interval, Outbox outbox)
    {
        foreach (var back in departures.Where(departure => departure.Turning != Turning.Departed))
        {
            Return(sample, back, interval, outbox);
        }

        Departure[] news =
        [
            .. departures.Where(departure => departure.Turning == Turning.Departed)
                .Where(one =>
                    Math.Abs(one.Cause.Value - one.Cause.Expected) >= policy.Options.MinimumDeviations.GetValueOrDefault(one.Cause.Name))
                .OrderByDescending(departure => departure.Evidence),
        ];
        if (news is not [] && AnomalyOf(news) is var anomaly && Normals.GetValueOrDefault(sample.Stream)?.Cover(anomaly) != true)
        {
            Raise(sample, anomaly, policy, interval, outbox);
        }
    }

    /// <summary>Ends some of a stream's episodes.</summary>
    /// <param name="at">When; null for the time of each one's last anomaly.</param>
    public void End(string stream, Func<Open, bool> isOver, DateTime? at, Outbox outbox)
    {
        if (Ongoing.TryGetValue(stream, out var episodes))
        {
            foreach (var episode in episodes.Where(isOver).ToList())
            {
                outbox.Owe(episode.Record.Resolved(at));
                episodes.Remove(episode);
            }

            _ = episodes.Count == 0 && Ongoing.Remove(stream);
        }
    }

    /// <inheritdoc cref="Rules.Normals.Set"/>
    public void Mark(string stream, string episode, IReadOnlyList<Anomaly> anomalies, Outbox outbox)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(Normals, stream, out _) ??= []).Set(episode, anomalies);
        End(stream, open => open.Record.Id == episode && anomalies.Count > 0, at: null, outbox);
    }

    private static Anomaly AnomalyOf(Departure[] news)
    {
        var total = news.Sum(departure => departure.Evidence * departure.Evidence);
        var causes = news.Take(Explanation.MostFeatures).Select(one => one.Cause with { Share = one.Evidence * one.Evidence / total });
        return new(Severity.Of(news[0].Evidence), Episode: 0, [.. causes]) { Kind = AnomalyKind.Peers, Peers = news[0].Peers };
    }

    private void Raise(Sample sample, Anomaly anomaly, Policy policy, double interval, Outbox outbox)
    {
        var episodes = CollectionsMarshal.GetValueRefOrAddDefault(Ongoing, sample.Stream, out _) ??= [];
        var joined = episodes.FindLast(open => open.Record.Muted == policy.IsMuted
            && (open.Features.Contains(anomaly.Features[0].Name) || sample.Second - open.LastSecond <= Tuning.EpisodeGap * interval));
        var id = RowKeys.ForPeers(sample.Stream, sample.Position.EnqueuedAt, sample.Second);
        var verdict = Referee.Scored(new() { Reading = sample.Reading }, anomaly);
        var record = AnomalyRecord.Of(id, sample.Stream, sample.Position, verdict, policy.IsMuted) with
        {
            Device = sample.Device,
            Time = sample.Time,
            Episode = joined?.Record.Id ?? id,
        };
        var episode = outbox.Raise(record, joined?.Record, policy.GroupOf(sample.Features.Group), interval);
        episodes.Remove(joined!);
        episodes.Add(new(episode, [.. (joined?.Features ?? []).Union(anomaly.Features.Select(cause => cause.Name))], sample.Second));
    }

    private void Return(Sample sample, Departure back, double interval, Outbox outbox)
    {
        var isAccepted = back.Turning == Turning.Accepted;
        foreach (ref var episode in CollectionsMarshal.AsSpan(Ongoing.GetValueOrDefault(sample.Stream)))
        {
            if (episode.Features.Remove(back.Cause.Name) && isAccepted)
            {
                episode = episode with { Record = episode.Record with { Accepted = true } };
            }
        }

        // It has been back for some rounds by the time that this is known.
        var since = TimeSpan.FromSeconds(isAccepted ? 0 : (Tuning.Recovery - 1) * interval);
        var at = new DateTime(Math.Max(0, sample.Position.EnqueuedAt.Ticks - since.Ticks), DateTimeKind.Utc);
        End(sample.Stream, episode => episode.Features.Count == 0, at, outbox);
    }

    /// <param name="Features">Those that are still away from their peers.</param>
    /// <param name="LastSecond">When its latest anomaly was taken.</param>
    internal sealed record Open(EpisodeRecord Record, List<string> Features, long LastSecond);
}
