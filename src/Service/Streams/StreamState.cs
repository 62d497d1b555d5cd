using Azure;
using IdkS.Telemetry;

namespace IdkS.Service.Streams;

/// <summary>A stream in memory. Changing it does no I/O, so a change that loses its race is simply thrown away.</summary>
internal sealed class StreamState(string stream, Ledger ledger, Detector detector)
{
    public string Stream => stream;

    public Ledger Ledger => ledger;

    public Detector Detector { get; private set; } = detector;

    /// <summary>The ETag of the blob that a save replaces; null if there is none.</summary>
    public ETag? Version { get; set; }

    /// <summary>When the outbox that came with the blob was committed.</summary>
    public DateTime OutboxSavedAt { get; init; }

    /// <summary>Memory in use, once the outbox is published.</summary>
    public long ApproximateBytes => Detector.ApproximateBytes + 1024 + (2 * stream.Length) + (160 * ledger.Positions.Count);

    /// <summary>Scores and learns the events that are new to this stream, and puts what they give in the outbox.</summary>
    /// <returns>How many readings were learnt, and how many had been seen before.</returns>
    public (int Accepted, int Duplicates) Learn(IEnumerable<StreamEvent> events)
    {
        var (accepted, duplicates) = (0, 0);
        foreach (var next in events)
        {
            if (ledger.TryAdvance(next.Delivered.Position))
            {
                accepted += Learn(next);
            }
            else
            {
                duplicates += next.Readings.Count;
            }
        }

        return (accepted, duplicates);
    }

    /// <summary>Forgets the model. Positions stay, so that a redelivery is still known for one.</summary>
    public void Forget()
    {
        Detector = new Detector(Detector.Options);
        ledger.Episode = null;
        ledger.LearningSince = null;
    }

    private int Learn(StreamEvent next)
    {
        var learnt = 0;
        foreach (var (index, reading) in next.Readings)
        {
            if (Detector.HasRoomFor(reading.Names))
            {
                Observe(next.Delivered.Position, index, reading);
                learnt++;
            }
        }

        if (learnt < next.Readings.Count)
        {
            var reason = $"Stream '{stream}' would have more than {Detector.MaxFeatures} features, "
                + $"so {next.Readings.Count - learnt} of its {next.Readings.Count} readings in this event went unscored.";
            ledger.Outbox.Rejects.Add(RejectRecord.Of(next.Delivered, reason));
        }

        return learnt;
    }

    private void Observe(EventPosition position, int index, Reading reading)
    {
        ledger.LearningSince ??= position.EnqueuedAt;
        var verdict = Detector.Observe(reading.Names, reading.Values, reading.Time, position.EnqueuedAt);
        if (verdict is not { Anomaly: { } anomaly, Normality: { } normality, Score: { } score })
        {
            return;
        }

        var id = RowKeys.ForReading(position, index);
        var episode = ledger.Episode?.FirstReading == anomaly.Episode ? ledger.Episode : new Episode(anomaly.Episode, id, Peak: 0);
        var record = new AnomalyRecord(
            id,
            stream,
            reading.Device,
            reading.Time?.UtcDateTime ?? position.EnqueuedAt,
            position.EnqueuedAt,
            position.Partition,
            position.Sequence,
            verdict.Reading,
            normality,
            score,
            anomaly.Severity,
            episode.Id,
            anomaly.Features,
            anomaly.Kind,
            anomaly.Duration?.TotalSeconds);
        ledger.Outbox.Findings.Add(new(record, episode.Peak));
        ledger.Episode = episode with { Peak = Math.Max(episode.Peak, anomaly.Severity) };
        ledger.LastAnomalyAt = position.EnqueuedAt;
    }
}
