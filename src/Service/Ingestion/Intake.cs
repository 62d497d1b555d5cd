using IdkS.Service.Legacy;
using IdkS.Service.Rules;
using IdkS.Service.Streams;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Ingestion;

/// <summary>Takes a batch's events into one stream, under its rules, and puts what they give in its outbox.</summary>
/// <param name="outagesOf">When a device that used a <see cref="EventPosition.Source"/> could not have been heard.</param>
internal sealed class Intake(StreamState state, StreamRules rules, FormerBatch formerBatch, Func<string, Outages> outagesOf)
{
    private readonly Ledger _ledger = state.Ledger;
    private readonly Namer _namer = new(state);
    private readonly Sampler _sampler = new();

    private FormerNames FormerNames => field ??= new(state, _namer, formerBatch);

    /// <summary>What the stream's group is to be told.</summary>
    public List<Sample> Samples => _sampler.Samples;

    /// <returns>What became of the readings. Rejects are left to the caller, since several streams can refuse one event.</returns>
    public BatchCounts Take(IReadOnlyList<StreamEvent> events)
    {
        // The kernel's tables only pay for their memory where a batch fills a step.
        state.Detector.Frugal = events.Sum(next => next.Readings.Count) < state.Detector.Options.Step;
        var counts = events.Aggregate(default(BatchCounts), (sum, next) => sum + Take(next));
        return counts with { Anomalies = _ledger.Outbox.Findings.Count };
    }

    private BatchCounts Take(StreamEvent next)
    {
        var (position, sent) = next.Delivered;
        var original = FormerNames.Find(next);
        var readings = original ?? next.Readings;
        if (readings.Count == 0)
        {
            return default;
        }

        var (run, takenAt) = (Lesson.RunOf(sent), readings[^1].Reading.Time?.UtcDateTime);
        var (receivedBefore, heardOn, wasTaught) = (_ledger.LastReceivedAt, _ledger.Last?.Source, _ledger.Lesson is not null);

        // The past would only confuse a model that knows the present.
        if (run is not null && !wasTaught && state.Detector.Readings > 0)
        {
            return new() { Skipped = readings.Count };
        }

        var lesson = run is null ? null : Lesson.Extend(_ledger.Lesson, run, takenAt);
        if ((run is not null && lesson is null) || !_ledger.TryAdvance(position))
        {
            SampleAgain(readings, position, isNamed: original is not null, isHistory: run is not null);
            return new() { Duplicates = readings.Count };
        }

        _ledger.Lesson = lesson;
        var learntPause = _ledger.Cadence.Allowed(_ledger.Cadence.LastTakenAt ?? receivedBefore);
        _ledger.Cadence.Learn(wasTaught ? null : receivedBefore, position.EnqueuedAt, takenAt);
        var wasSilent = Silence.TryEnd(_ledger, position.EnqueuedAt - receivedBefore);
        next = original is null ? next : next with { Readings = FormerNames.Choose(next, original) };
        var unheard = heardOn is not null && position.EnqueuedAt > receivedBefore
            ? outagesOf(heardOn).SecondsBetween(receivedBefore.Value, position.EnqueuedAt)
            : 0;

        // A device that could not reach the service was not silent, though its times show a gap.
        var excusedSeconds = wasSilent || wasTaught ? double.MaxValue : unheard;
        return new() { Accepted = Learn(next, isNamed: original is not null, learntPause, excusedSeconds) };
    }

    private int Learn(StreamEvent next, bool isNamed, double? learntPause, double excusedSeconds)
    {
        var (position, isLive, learnt) = (next.Delivered.Position, _ledger.Lesson is null, 0);
        foreach (var (index, decoded) in next.Readings)
        {
            var reading = isNamed ? decoded : _namer.Name(decoded, position.EnqueuedAt);
            if (state.Detector.HasRoomFor(reading.Names))
            {
                _ledger.MixWatch ??= reading.SpareTexts is null ? null : new();
                _ledger.MixWatch?.Observe(reading);
                var policy = rules.At(reading.Time?.UtcDateTime, isLive ? position.EnqueuedAt : null);
                var verdict = state.Observe(new(reading.Names, reading.Values, reading.Time, position.EnqueuedAt), policy.Options);
                _namer.Learnt(reading.Names);
                _sampler.Add(reading, position, state.Detector, verdict.Reading, isHistory: !isLive);
                if (isLive)
                {
                    new Referee(_ledger, state.Detector, policy, reading, position, index)
                        .Judge(verdict, learntPause, learnt == 0 ? excusedSeconds : 0);
                }

                learnt++;
            }
        }

        if (learnt < next.Readings.Count)
        {
            var reason = $"Stream '{state.Stream}' would have more than {Detector.MaxFeatures} features, "
                + $"so {next.Readings.Count - learnt} of its {next.Readings.Count} readings in this event went unscored.";
            _ledger.Outbox.Rejects.Add(RejectRecord.Of(next.Delivered, reason));
        }

        return learnt;
    }

    /// <summary>The batch that brought them may have died between this stream's commit and its word to the fleet.</summary>
    private void SampleAgain(IReadOnlyList<(int Index, Reading Reading)> readings, EventPosition position, bool isNamed, bool isHistory)
    {
        foreach (var (_, reading) in state.Detector.Observed > 0 ? readings : [])
        {
            _sampler.Add(isNamed ? reading : _namer.Recall(reading), position, state.Detector, number: null, isHistory);
        }
    }
}
