using System.Runtime.InteropServices;
using IdkS.Service.Incidents;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;
using IdkS.Service.Streams.State;
using IdkS.Telemetry.Files;
using IdkS.Time;

namespace IdkS.Cli.Scoring;

/// <summary>One stream of a file, judged as the service would judge it. The file's times stand in for the hub's.</summary>
/// <param name="sampler">Null if the file can have no group.</param>
internal sealed class RuledStream(StreamRules rules, Sampler? sampler)
{
    private readonly Ledger _ledger = Ledger.Empty();
    private Policy? _policy;

    /// <summary>It may be taken away between rows.</summary>
    public Detector? Detector { get; set; }

    public ScoredRow Score(in FileRow row)
    {
        var (reading, detector) = (row.Reading, Detector!);
        var policy = rules.At(reading.Time?.UtcDateTime, receivedAt: null);
        if (!ReferenceEquals(policy, _policy))
        {
            detector.Reconfigure((_policy = policy).Options);
        }

        var detected = detector.Judge(reading.Names, reading.Values, reading.Time, receivedAt: null);
        var learntPause = _ledger.Cadence.Allowed(_ledger.Cadence.LastTakenAt);
        _ledger.Cadence.Learn(receivedBefore: null, receivedAt: null, detector.Moment.Instant);
        var position = new EventPosition(Hub: "", Partition: "", row.Number, reading.Time?.UtcDateTime ?? default);
        if (sampler is not null && Clock.IsPlausible(reading.Time, hub: null))
        {
            sampler.Add(reading, position, detector, detected.Reading, isHistory: false);
        }

        // A file has no watch, so the row that ends a pause raises what the watch would have.
        var verdict = new Referee(_ledger, detector, policy, reading, position, index: 0).Judge(detected, learntPause);
        return _ledger.Outbox.Episodes.Count == 0 ? new(row, verdict.Normality, verdict.Score, null, detector) : TakeNews(row, verdict);
    }

    /// <param name="now">The latest sample stays if it is of this second, since it may get more values.</param>
    public void MoveSamples(List<Sample> taken, DateTimeOffset? now)
    {
        if (sampler?.Samples is [.., var latest] samples)
        {
            var kept = latest.Second >= now?.UtcTicks / TimeSpan.TicksPerSecond ? 1 : 0;
            taken.AddRange(CollectionsMarshal.AsSpan(samples)[..^kept]);
            samples.RemoveRange(0, samples.Count - kept);
            samples.TrimExcess();
        }
    }

    private ScoredRow TakeNews(in FileRow row, Verdict verdict)
    {
        (var outbox, _ledger.Outbox) = (_ledger.Outbox, Outbox.Empty());
        var scored = new ScoredRow(row, verdict.Normality, verdict.Score, null, Detector) { News = [.. EpisodeNews.AllIn(outbox)] };
        return outbox.Findings is [var found] ? scored.With(verdict.Anomaly!, found.Anomaly) : scored;
    }
}
