using IdkS.Service.Streams.State;

namespace IdkS.Service.Streams.Silences;

/// <summary>What the watch for silence needs of a stream. It rides in the head, so one query reads a thousand.</summary>
/// <param name="Source">The <see cref="EventPosition.Source"/> that it was last heard on.</param>
/// <param name="Partition">Its partition, or null if it has used several.</param>
/// <param name="Patience">The seconds that it has been seen to need, or null while that is unknown.</param>
/// <param name="NormalPause">The longest pause that an operator has called normal.</param>
/// <param name="ReportedMuted">Null unless its silence has been reported.</param>
/// <param name="MayOwe">Its silence is in the outbox, and no later commit shows that it was published.</param>
internal sealed record Pulse(
    string Stream,
    DateTime LastReceivedAt,
    string Source,
    string? Partition,
    double? Patience,
    double NormalPause,
    bool? ReportedMuted,
    bool MayOwe)
{
    /// <returns>Null for a stream that has had no live event since it started learning.</returns>
    public static Pulse? Of(string stream, Ledger ledger) => ledger is { LastReceivedAt: { } received, Last: { } last, Lesson: null }
        ? new(
            stream,
            received,
            last.Source,
            ledger.Positions.Count == 1 ? last.Partition : null,
            ledger.Cadence.Patience(received),
            ledger.Referee.Normals.LongestPause(),
            ledger.IsSilent ? ledger.Silence?.Muted == true : null,
            ledger.IsSilent && ledger.Outbox.Findings.Count > 0)
        : null;

    /// <param name="ruled">A rule's <c>silentAfterSeconds</c>.</param>
    public double? Allowed(double? ruled) => (ruled ?? Patience) is { } seconds ? Math.Max(seconds, NormalPause) : null;
}
