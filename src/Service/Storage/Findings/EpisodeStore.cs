using Azure;
using Azure.Data.Tables;
using IdkS.Service.Fleets;
using IdkS.Service.Incidents;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Findings;

/// <summary>Each episode has a row among its stream's, which is written and deleted first, and a copy among all.</summary>
/// <remarks>
/// Ingestion and operators write the same rows, and either can be late. So each write merges under the row's ETag: of what was found
/// it keeps the fuller account, and of what an operator said the later revision.
/// </remarks>
internal sealed class EpisodeStore(StorageLayout storage)
{
    private const string StatusColumn = nameof(EpisodeRecord.Status);
    private const string OngoingColumn = nameof(EpisodeRecord.Ongoing);
    private const string IncidentColumn = nameof(EpisodeRecord.Incident);
    private const string RevisionColumn = "Revision";

    /// <summary>Retention spares what is marked normal, so that the mark can still be taken back.</summary>
    public static string Expirable => $"not ({Having(EpisodeStatus.Normal)})";

    /// <returns>Null for every episode.</returns>
    public static string? Having(EpisodeStatus? status, bool isOngoing = false) => (status, isOngoing) switch
    {
        (null, false) => null,
        (null, true) => $"{OngoingColumn} eq true",
        (_, false) => $"{StatusColumn} eq '{status}'",
        (_, true) => $"{Having(status)} and {Having(null, isOngoing)}",
    };

    /// <summary>Narrows a range to an incident's episodes.</summary>
    public static RowRange Within(RowRange range, IncidentRecord incident) => range with
    {
        Since = range.Since > incident.StartedAt ? range.Since : incident.StartedAt,
        Until = range.Until <= incident.LastJoinedAt || incident.LastJoinedAt == DateTime.MaxValue
            ? range.Until
            : incident.LastJoinedAt.AddTicks(1),
        Where = string.Join(" and ", new[] { range.Where, $"{IncidentColumn} eq '{incident.Id}'" }.OfType<string>()),
    };

    /// <summary>Sets what <see cref="Having"/> and a least severity ask for.</summary>
    public static void SetFilterColumns(TableEntity row, double severity, EpisodeStatus status, bool isOngoing) =>
        (row[nameof(EpisodeRecord.Severity)], row[StatusColumn], row[OngoingColumn]) = (severity, $"{status}", isOngoing);

    /// <summary>Gives stored episodes their incidents. That is a column of its own, so it takes no read and never loses a race.</summary>
    public async Task AssignAsync(IReadOnlyList<Joining> joinings, CancellationToken cancellation)
    {
        var rows =
            from joining in joinings
            from partition in new[] { RowKeys.PartitionOf(joining.Stream), Spread.PartitionOf(joining.Stream) }
            group new TableEntity(partition, joining.Episode) { [IncidentColumn] = joining.Incident } by partition;
        await Parallel.ForEachAsync(
            rows, StorageCalls.Concurrently(cancellation), async (partition, token) => await storage.Episodes.MergeAsync(partition, token));
    }

    public Task SaveAsync(IEnumerable<EpisodeRecord> episodes, CancellationToken cancellation) =>
        Parallel.ForEachAsync(episodes, StorageCalls.Concurrently(cancellation), async (episode, _) =>
        {
            var own = await MergeAsync(RowKeys.PartitionOf(episode.Stream), new(episode), cancellation);
            await CopyAsync(own, cancellation);
        });

    /// <summary>Changes what an operator has said of an episode.</summary>
    /// <returns>Null if there is no such episode.</returns>
    public async Task<EpisodeRecord?> ReviewAsync(
        string stream, string id, Func<EpisodeRecord, EpisodeRecord> change, CancellationToken cancellation)
    {
        var partition = RowKeys.PartitionOf(stream);
        var own = await ChangeAsync(
            partition,
            await ReadAsync(partition, id, cancellation),
            stored => stored is null ? null : stored with { Episode = change(stored.Episode), Revision = stored.Revision + 1 },
            cancellation);
        return own is null ? null : await CopyAsync(own, cancellation);
    }

    public async Task<EpisodeRecord?> FindAsync(string stream, string id, CancellationToken cancellation) =>
        (await ReadAsync(RowKeys.PartitionOf(stream), id, cancellation))?.Episode;

    /// <param name="stream">Null for all streams.</param>
    public async Task<Slice<EpisodeRecord>> ListAsync(string? stream, RowRange range, CancellationToken cancellation)
    {
        var rows = stream is null
            ? await storage.Episodes.QuerySpreadAsync(range, cancellation)
            : await storage.Episodes.QueryAsync(RowKeys.PartitionOf(stream), range, cancellation);
        return new([.. rows.Items.Select(Read)], rows.Next);
    }

    /// <summary>An incident's episodes from some severity on.</summary>
    public async Task<List<EpisodeRecord>> ListAllAsync(IncidentRecord incident, double minSeverity, CancellationToken cancellation)
    {
        var (all, range) = (new List<EpisodeRecord>(), Within(new(RowTable.PageSize) { MinSeverity = minSeverity }, incident));
        do
        {
            var (page, next) = await ListAsync(incident.StreamCount == 1 ? incident.Streams[0] : null, range, cancellation);
            all.AddRange(page);
            range = range with { After = next };
        }
        while (range.After is not null);

        return all;
    }

    /// <summary>Deletes those of a range that are over.</summary>
    /// <returns>How many episodes were deleted, and where the range goes on.</returns>
    public async Task<(int Count, string? Next)> DeleteAsync(RowRange range, CancellationToken cancellation)
    {
        var (page, next) = await storage.Episodes.QuerySpreadAsync(range with { Where = Expirable }, cancellation);
        var rows = page.Where(row => row[OngoingColumn] is not true).ToList();
        await storage.Episodes.DeleteByStreamAsync(rows.Select(row => (Read(row).Stream, row.RowKey)), cancellation);
        await storage.Episodes.DeleteSpreadAsync(rows, cancellation);
        return (rows.Count, next);
    }

    private static EpisodeRecord Read(TableEntity row) =>
        StoredJson.Read<EpisodeRecord>(row) with { Incident = row.GetString(IncidentColumn) };

    private static Row Merge(Row stored, Row offered)
    {
        var found = offered.Episode.IsAheadOf(stored.Episode) ? offered : stored;
        var said = offered.Revision > stored.Revision ? offered : stored;
        var incident = stored.Episode.Incident ?? offered.Episode.Incident;
        var merged = found.Episode with { Status = said.Episode.Status, Note = said.Episode.Note, Incident = incident };
        return new(merged, said.Revision, stored.Version);
    }

    /// <summary>
    /// Brings the copy among all up to date. One that an earlier release made lies elsewhere, and would be listed as it was.
    /// </summary>
    private async Task<EpisodeRecord> CopyAsync(Row own, CancellationToken cancellation)
    {
        var copy = await MergeAsync(Spread.PartitionOf(own.Episode.Stream), own, cancellation);
        if (own.Version is not null)
        {
            await storage.Episodes.DeleteAsync(RowKeys.AllStreams, own.Episode.Id, cancellation);
        }

        return copy.Episode;
    }

    /// <summary>Most episodes are new, so it tries to add the row before it reads.</summary>
    private async Task<Row> MergeAsync(string partition, Row offered, CancellationToken cancellation) =>
        (await ChangeAsync(partition, null, stored => stored is null ? offered : Merge(stored, offered), cancellation))!;

    private async Task<Row?> ChangeAsync(string partition, Row? stored, Func<Row?, Row?> change, CancellationToken cancellation)
    {
        await Contest.WinAsync("An episode", TryChangeAsync, cancellation);
        return stored;

        async Task<bool> TryChangeAsync()
        {
            if (change(stored) is not { } changed || changed == stored)
            {
                return true;
            }

            var row = StoredJson.RowOf(partition, changed.Episode.Id, changed.Episode with { Incident = null });
            SetFilterColumns(row, changed.Episode.Severity, changed.Episode.Status, changed.Episode.Ongoing);
            (row[RevisionColumn], row[IncidentColumn]) = (changed.Revision, changed.Episode.Incident);
            var won = await storage.Episodes.TryWriteAsync(row, stored?.Version, TableUpdateMode.Replace, cancellation) is not null;
            stored = won ? changed : await ReadAsync(partition, row.RowKey, cancellation);
            return won;
        }
    }

    private async Task<Row?> ReadAsync(string partition, string id, CancellationToken cancellation) =>
        await storage.Episodes.FindAsync(partition, id, cancellation) is { } row
            ? new(Read(row), row.GetInt32(RevisionColumn) ?? 0, row.ETag)
            : null;

    private sealed record Row(EpisodeRecord Episode, int Revision = 0, ETag? Version = null);
}
