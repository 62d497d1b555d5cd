using IdkS.Service.Rules;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Silences;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Streams;

/// <summary>Takes a batch's events into one stream, under its rules, and puts what they give in its outbox.</summary>
internal sealed class Intake(StreamState state, StreamRules rules)
{
    private readonly Ledger _ledger = state.Ledger;
    private readonly Namer _namer = new(state);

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
        var original = _namer.FindOriginal(next);
        if (original is not null)
        {
            next.Original.AreUsed = true;
        }

        var readings = original ?? next.Readings;
        if (readings.Count == 0)
        {
            return default;
        }

        var (run, takenAt) = (Lesson.RunOf(sent), readings[^1].Reading.Time?.UtcDateTime);
        var (receivedBefore, wasTaught) = (_ledger.LastReceivedAt, _ledger.Lesson is not null);

        // The past would only confuse a model that knows the present.
        if (run is not null && !wasTaught && state.Detector.Readings > 0)
        {
            return new() { Skipped = readings.Count };
        }

        var lesson = run is null ? null : Lesson.Extend(_ledger.Lesson, run, takenAt);
        if ((run is not null && lesson is null) || !_ledger.TryAdvance(position))
        {
            return new() { Duplicates = readings.Count };
        }

        _ledger.Lesson = lesson;
        _ledger.Cadence.Learn(wasTaught ? null : receivedBefore, position.EnqueuedAt, takenAt);
        var wasSilent = Silence.TryEnd(_ledger, position.EnqueuedAt - receivedBefore);
        next = original is null ? next : next with { Readings = _namer.Choose(next, original) };
        return new() { Accepted = Learn(next, isNamed: original is not null, isPauseNews: !wasSilent && !wasTaught) };
    }

    private int Learn(StreamEvent next, bool isNamed, bool isPauseNews)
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
                if (isLive)
                {
                    Judge(position, index, reading, verdict, policy, isPauseNews || learnt > 0);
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

    private void Judge(EventPosition position, int index, in Reading reading, Verdict verdict, Policy policy, bool isPauseNews)
    {
        var referee = _ledger.Referee;
        verdict = referee.Judge(reading, verdict, policy, isPauseNews, state.Detector, position.EnqueuedAt);
        foreach (var ended in referee.Ended)
        {
            _ledger.Resolve(ended);
        }

        if (verdict.Anomaly is not null)
        {
            var (id, episode) = (RowKeys.ForReading(position, index), referee.Episodes[^1]);
            var anomaly = AnomalyRecord.Of(id, state.Stream, position, verdict, policy.IsMuted) with
            {
                Device = reading.Device,
                Time = reading.Time?.UtcDateTime ?? position.EnqueuedAt,
                Episode = episode.Id ??= id,
            };
            _ledger.Ongoing.Add(_ledger.Raise(anomaly, _ledger.TakeRecord(episode)));
        }
    }
}
