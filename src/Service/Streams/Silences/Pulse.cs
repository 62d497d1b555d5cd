using IdkS.Episodes;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Streams.Silences;

/// <summary>What the watch for silence needs of a stream. It rides in the head, so one query reads a thousand.</summary>
/// <param name="Source">The <see cref="EventPosition.Source"/> that it was last heard on.</param>
/// <param name="Partition">Its partition, or null if it has used several.</param>
/// <param name="Patience">The seconds that it has been seen to need, or null while that is unknown.</param>
/// <param name="NormalPause">The longest pause that an operator has called normal.</param>
/// <param name="ReportedMuted">Null unless its silence has been reported.</param>
/// <param name="MayOwe">Its silence is in the outbox, and no later commit shows that it was published.</param>
/// <param name="ReportedSeconds">How long its silence is said to be. Null unless that is to be kept up to date.</param>
internal sealed record Pulse(
    string Stream,
    DateTime LastReceivedAt,
    string Source,
    string? Partition,
    double? Patience,
    double NormalPause,
    bool? ReportedMuted,
    bool MayOwe,
    double? ReportedSeconds = null)
{
    /// <returns>Null for a stream that has had no live event since it started learning.</returns>
    public static Pulse? Of(string stream, Ledger ledger)
    {
        if (ledger is not { LastReceivedAt: { } received, Last: { } last, Lesson: null })
        {
            return null;
        }

        var silence = ledger.Episodes.Tracker.Open.FindLast(episode => episode.IsSilence());
        return new(
            stream,
            received,
            last.Source,
            ledger.Positions.Count == 1 ? last.Partition : null,
            ledger.Cadence.Patience(received),
            ledger.Episodes.Normals.LongestPause(),
            silence is null ? null : silence.Audience == Audience.Muted,
            silence is not null && ledger.Outbox.Episodes.Count > 0,
            silence?.Audience == Audience.Excused ? null : silence?.Faults[0].Seconds);
    }
}
