using System.Diagnostics;
using System.Diagnostics.Metrics;
using IdkS.Service.Incidents;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Silences;
using IdkS.Web;
using Microsoft.Extensions.Logging;
using static IdkS.Telemetry.Texts;

namespace IdkS.Service.Monitoring;

/// <summary>Every metric and log event of the service. Alert rules depend on their names.</summary>
/// <remarks>No metric has a dimension: one per stream would multiply the bill by the size of the fleet.</remarks>
internal sealed class ServiceSignals
{
    public const string MeterName = "IdkS";

    private readonly ILogger _logger;
    private readonly TimeProvider _clock;
    private readonly Counter<long> _readings, _duplicates, _rejects, _anomalies, _episodes, _conflicts, _damagedStates, _failedBatches;
    private readonly Histogram<double> _commitDuration, _lag;

    public ServiceSignals(IMeterFactory meters, ILogger<ServiceSignals> logger, TimeProvider clock)
    {
        (_logger, _clock) = (logger, clock);
        var meter = meters.Create(MeterName);
        _readings = meter.CreateCounter<long>("idks.readings", "{reading}", "Readings learnt.");
        _duplicates = meter.CreateCounter<long>("idks.duplicates", "{reading}", "Readings skipped because they had been seen.");
        _rejects = meter.CreateCounter<long>("idks.rejects", "{event}", "Events set aside.");
        _anomalies = meter.CreateCounter<long>("idks.anomalies", "{anomaly}", "Anomalies found.");
        _episodes = meter.CreateCounter<long>("idks.episodes", "{episode}", "Episodes started.");
        _conflicts = meter.CreateCounter<long>("idks.conflicts", "{write}", "State writes refused by their ETag.");
        _damagedStates = meter.CreateCounter<long>("idks.damaged_states", "{state}", "Damaged states set aside.");
        _failedBatches = meter.CreateCounter<long>("idks.failed_batches", "{batch}", "Batches that must be retried.");
        _commitDuration = meter.CreateHistogram<double>("idks.commit.duration", "s", "Time to load, score, save and publish one stream.");
        _lag = meter.CreateHistogram<double>("idks.lag", "s", "Age of a batch's first event when work on it starts.");
    }

    public void BatchReceived(EventPosition first) => _lag.Record(Math.Max(0, (_clock.GetUtcNow() - first.EnqueuedAt).TotalSeconds));

    public void BatchFailed(EventPosition first, Exception error)
    {
        _failedBatches.Add(1);
        _logger.BatchFailed(error, Printable(first.Partition), first.Sequence);
    }

    public IDisposable TimeCommit() => new Timing(_commitDuration, Stopwatch.GetTimestamp());

    public void Conflict() => _conflicts.Add(1);

    public void Committed(BatchCounts counts)
    {
        _readings.Add(counts.Accepted);
        _duplicates.Add(counts.Duplicates);
        _anomalies.Add(counts.Anomalies);
    }

    /// <summary>One event for a whole batch, so that a broken fleet cannot flood the log.</summary>
    public void Rejected(IReadOnlyList<RejectRecord> rejects)
    {
        if (rejects is [var first, ..])
        {
            _rejects.Add(rejects.Count);
            _logger.EventsRejected(rejects.Count, Printable(first.Partition), first.Sequence, Printable(first.Reason));
        }
    }

    /// <summary>
    /// Logs an episode's start and each new peak, with the peak before. So for any threshold, exactly one event of an episode
    /// that passes it has <c>PreviousSeverity &lt;= threshold &lt; Severity</c>, however mildly the episode began.
    /// </summary>
    public void Announce(Outbox.Finding finding)
    {
        var (anomaly, previous, _, _) = finding;
        if (anomaly.Muted)
        {
            return;
        }

        var (name, value, expected, _) = anomaly.Features[0];
        var (stream, kind, feature) = (Printable(anomaly.Stream), $"{anomaly.Kind}".ToLowerInvariant(), Printable(name));
        var sentence = Printable(AnomalySentence.Of(anomaly.AsDetected()));
        if (anomaly.Id == anomaly.Episode)
        {
            _episodes.Add(1);
            _logger.EpisodeStarted(stream, anomaly.Episode, anomaly.Severity, previous, kind, feature, value, expected, sentence);
        }
        else if (anomaly.Severity > previous)
        {
            _logger.EpisodeEscalated(stream, anomaly.Episode, anomaly.Severity, previous, kind, feature, value, expected, sentence);
        }
    }

    /// <summary>Logs each change that is worth telling, and each new peak, so that an alert can have a threshold of its own.</summary>
    public void Announce(Telling telling)
    {
        var (incident, _, change, previous, _) = telling;
        if (!incident.Muted && (change is not null || incident.Severity > previous))
        {
            var word = incident.Outcome is not null ? incident.Outcome.InWords()
                : change is null ? "peaked" : $"{change}".ToLowerInvariant();
            _logger.IncidentChanged(incident.Id, word, incident.StreamCount, incident.Severity, previous, Printable(incident.Title));
        }
    }

    public void FleetDamaged(string copy, string reason)
    {
        _damagedStates.Add(1);
        _logger.FleetDamaged(Printable(reason), copy);
    }

    public void StateDamaged(string stream, string copy, string reason)
    {
        _damagedStates.Add(1);
        _logger.StateDamaged(Printable(stream), Printable(reason), copy);
    }

    public void PartitionsChecked(PartitionReport report)
    {
        var stalled = report.Partitions.Where(partition => partition.IsStalled).ToList();
        foreach (var partition in stalled)
        {
            var (sequence, enqueuedAt) = partition.Awaited!;
            var minutes = (long)(report.CheckedAt - enqueuedAt).TotalMinutes;
            _logger.PartitionStalled(Printable(partition.Id), sequence, minutes, partition.CountWaiting());
        }

        _logger.PartitionsChecked(report.Partitions.Count, stalled.Count);
    }

    public void StreamRelearnt(string stream) => _logger.StreamRelearnt(Printable(stream));

    public void StreamRetired(string stream) => _logger.StreamRetired(Printable(stream));

    public void RuleChanged(string rule, string change) => _logger.RuleChanged(Printable(rule), change);

    public void RulesDamaged(string copy, string reason) => _logger.RulesDamaged(Printable(reason), copy);

    public void HistorySkipped(int readings, string stream) => _logger.HistorySkipped(readings, Printable(stream));

    public void NormalDisplaced(string stream, string episode) => _logger.NormalDisplaced(Printable(stream), episode);

    public void ChoreRan(string chore, TimeSpan duration, bool finished)
    {
        if (finished)
        {
            _logger.ChoreFinished(chore, duration.TotalSeconds);
        }
        else
        {
            _logger.ChoreUnfinished(chore, duration.TotalSeconds);
        }
    }

    public void ChoreFailed(string chore, Exception error) => _logger.ChoreFailed(error, chore);

    public void RetentionSwept(int anomalies, int rejects, bool finished) => _logger.RetentionSwept(anomalies, rejects, finished);

    public void RequestFailed(string route, Exception error) => _logger.RequestFailed(error, route);

    public void PostDelivered(string post, int episodes) => _logger.PostDelivered(post, episodes);

    public void PostFailed(string post, TimeSpan age, string reason) => _logger.PostFailed(post, (long)age.TotalMinutes, reason);

    public void PostAbandoned(string post, int episodes) => _logger.PostAbandoned(post, episodes);

    private sealed class Timing(Histogram<double> seconds, long started) : IDisposable
    {
        public void Dispose() => seconds.Record(Stopwatch.GetElapsedTime(started).TotalSeconds);
    }
}
