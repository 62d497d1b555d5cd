using IdkS.Alarms;
using IdkS.Anomalies;
using IdkS.Episodes;
using IdkS.Peers;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Episodes;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;

namespace IdkS.Service.Groups;

/// <summary>By stream, the book of what its group has found. Only those with an episode or a mark have one. Stored as JSON.</summary>
internal sealed class PeerEpisodes : Dictionary<string, EpisodeBook>
{
    public bool IsFollowing(string stream) => Count > 0 && this.GetValueOrDefault(stream)?.Tracker.Open.Count > 0;

    /// <summary>Takes all that a round has said of one sample.</summary>
    /// <param name="seconds">Those since the stream's sample before.</param>
    /// <param name="interval">The usual seconds between its samples.</param>
    public void Take(Sample sample, IEnumerable<PeerVerdict> verdicts, Policy policy, double seconds, double interval, Outbox outbox)
    {
        var round = new Round([.. verdicts], policy);
        var now = new Occasion(sample.Reading, new(sample.Position.EnqueuedAt, seconds), sample.Time, policy.IsMuted, Describe);
        Change(sample.Stream, book => book.Take(round.FindAnomaly(), onset: 0, round, now, outbox));

        Outbox.Finding Describe(Anomaly anomaly)
        {
            var id = RowKeys.ForPeers(sample.Stream, sample.Position.EnqueuedAt, sample.Second);
            var verdict = Detector.Alarming(new() { Reading = sample.Reading }, anomaly);
            var record = AnomalyRecord.Of(id, sample.Stream, sample.Position, verdict, policy.IsMuted);
            return new(record with { Device = sample.Device, Time = sample.Time }, 0, policy.GroupOf(sample.Features.Group), interval);
        }
    }

    public void EndAll(string stream, Ending ending, Outbox outbox) => Change(stream, book => book.End(_ => true, ending, outbox));

    public void Change(string stream, Action<EpisodeBook> change)
    {
        var book = this.GetValueOrDefault(stream) ?? new();
        change(book);
        if (book.Tracker.Open.Count + book.Normals.Count > 0)
        {
            this[stream] = book;
        }
        else
        {
            Remove(stream);
        }
    }

    private sealed class Round(PeerVerdict[] verdicts, Policy policy) : IFaultSource
    {
        public Standing StandingOf(FeatureFault fault)
        {
            // A feature that was not compared has the default verdict, whose standing is unknown.
            var found = Array.Find(verdicts, verdict => verdict.Cause.Name == fault.Feature);
            return policy.Options.Ignored.Contains(fault.Feature)
                ? Standing.Ended(Outcome.Answered)
                : found.Standing with { Peers = found.Peers };
        }

        public Anomaly? FindAnomaly()
        {
            PeerVerdict[] news = [.. verdicts.Where(IsNews).OrderByDescending(verdict => verdict.Evidence)];
            var total = news.Sum(verdict => verdict.Evidence * verdict.Evidence);
            var causes = news.Take(Explanation.MostFeatures).Select(one => one.Cause with { Share = one.Evidence * one.Evidence / total });
            return news is [var main, ..]
                ? new(Severity.Of(main.Evidence), Episode: 0, [.. causes]) { Kind = AnomalyKind.Peers, Peers = main.Peers }
                : null;
        }

        private bool IsNews(PeerVerdict verdict) => verdict.Evidence > 0
            && Math.Abs(verdict.Cause.Value - verdict.Cause.Expected)
                >= policy.Options.MinimumDeviations.GetValueOrDefault(verdict.Cause.Name);
    }
}
