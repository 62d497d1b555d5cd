using Microsoft.Extensions.Logging;

namespace IdkS.Service.Monitoring;

/// <summary>A method's name is its event's name, and each placeholder is a property that a query can use.</summary>
internal static partial class LogEvents
{
    private const string Cause = "severity {Severity:0.00} (from {PreviousSeverity:0.00}), "
        + "kind {Kind}: {Feature} is {Value:G10}, expected {Expected:G10}. {Sentence}";

    [LoggerMessage(1, LogLevel.Warning, "Stream {Stream} started episode {Episode} at " + Cause)]
    public static partial void EpisodeStarted(
        this ILogger logger,
        string stream, string episode, double severity, double previousSeverity,
        string kind, string feature, double value, double expected, string sentence);

    [LoggerMessage(2, LogLevel.Warning, "Stream {Stream} took episode {Episode} to " + Cause)]
    public static partial void EpisodeEscalated(
        this ILogger logger,
        string stream, string episode, double severity, double previousSeverity,
        string kind, string feature, double value, double expected, string sentence);

    [LoggerMessage(3, LogLevel.Warning, "Events set aside: {Count}. The first, in partition {Partition} at {Sequence}: {Reason}")]
    public static partial void EventsRejected(this ILogger logger, int count, string partition, long sequence, string reason);

    [LoggerMessage(4, LogLevel.Error, "The state of stream {Stream} is damaged. {Reason} Set aside: {Copy}.")]
    public static partial void StateDamaged(this ILogger logger, string stream, string reason, string copy);

    [LoggerMessage(5, LogLevel.Error, "The batch in partition {Partition} from sequence {Sequence} failed, and must be delivered again.")]
    public static partial void BatchFailed(this ILogger logger, Exception error, string partition, long sequence);

    [LoggerMessage(6, LogLevel.Information, "Stream {Stream} forgot its model on request.")]
    public static partial void StreamRelearnt(this ILogger logger, string stream);

    [LoggerMessage(7, LogLevel.Information, "Deleted {Anomalies} anomalies and {Rejects} rejects past retention. Finished: {Finished}.")]
    public static partial void RetentionSwept(this ILogger logger, int anomalies, int rejects, bool finished);

    [LoggerMessage(8, LogLevel.Error, "A request to /api/{Route} failed.")]
    public static partial void RequestFailed(this ILogger logger, Exception error, string route);

    [LoggerMessage(9, LogLevel.Error, "Partition {Partition} has stalled: its event {Sequence} has waited {Minutes} minutes. "
        + "Events waiting: {Waiting}.")]
    public static partial void PartitionStalled(this ILogger logger, string partition, long sequence, long minutes, long waiting);

    [LoggerMessage(10, LogLevel.Information, "Checked {Partitions} partitions. Stalled: {Stalled}.")]
    public static partial void PartitionsChecked(this ILogger logger, int partitions, int stalled);

    [LoggerMessage(11, LogLevel.Information, "Rule {Rule} was {Change}.")]
    public static partial void RuleChanged(this ILogger logger, string rule, string change);

    [LoggerMessage(12, LogLevel.Error, "The rules are damaged, and none is in force. {Reason} Set aside: {Copy}.")]
    public static partial void RulesDamaged(this ILogger logger, string reason, string copy);

    [LoggerMessage(13, LogLevel.Warning, "Skipped {Readings} readings of history, because their streams are live. One is {Stream}.")]
    public static partial void HistorySkipped(this ILogger logger, int readings, string stream);

    [LoggerMessage(14, LogLevel.Error, "{Chore} failed, and will run again.")]
    public static partial void ChoreFailed(this ILogger logger, Exception error, string chore);

    [LoggerMessage(15, LogLevel.Information, "{Chore} finished, in a run of {Seconds:0.0} seconds.")]
    public static partial void ChoreFinished(this ILogger logger, string chore, double seconds);

    [LoggerMessage(16, LogLevel.Warning, "{Chore} did not finish in {Seconds:0.0} seconds. Its next run goes on from there.")]
    public static partial void ChoreUnfinished(this ILogger logger, string chore, double seconds);

    [LoggerMessage(17, LogLevel.Warning, "Episode {Episode} of stream {Stream} is no longer normal: newer ones have taken its room.")]
    public static partial void NormalDisplaced(this ILogger logger, string stream, string episode);

    [LoggerMessage(18, LogLevel.Warning, "Incident {Incident} {Change}, with {Streams} streams at severity {Severity:0.00} "
        + "(from {PreviousSeverity:0.00}). {Title}")]
    public static partial void IncidentChanged(
        this ILogger logger, string incident, string change, int streams, double severity, double previousSeverity, string title);

    [LoggerMessage(19, LogLevel.Error, "Part of the fleet's state is damaged. {Reason} Set aside: {Copy}.")]
    public static partial void FleetDamaged(this ILogger logger, string reason, string copy);

    [LoggerMessage(20, LogLevel.Information, "The webhook took post {Post}. Episodes: {Episodes}.")]
    public static partial void PostDelivered(this ILogger logger, string post, int episodes);

    [LoggerMessage(21, LogLevel.Warning, "The webhook has not taken post {Post}, made {Minutes} minutes ago: {Reason}.")]
    public static partial void PostFailed(this ILogger logger, string post, long minutes, string reason);

    [LoggerMessage(22, LogLevel.Error, "Post {Post} is given up. Episodes that the webhook was never told of: {Episodes}.")]
    public static partial void PostAbandoned(this ILogger logger, string post, int episodes);

    [LoggerMessage(23, LogLevel.Information, "Stream {Stream} was retired on request.")]
    public static partial void StreamRetired(this ILogger logger, string stream);
}
