using Azure;
using Azure.Data.Tables;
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
    private const string RevisionColumn = "Revision";

    /// <returns>Null for every episode.</returns>
    public static string? Having(EpisodeStatus? status, bool isOngoing = false) => (status, isOngoing) switch
    {
        (null, false) => null,
        (null, true) => $"{OngoingColumn} eq true",
        (_, false) => $"{StatusColumn} eq '{status}'",
        (_, true) => $"{Having(status)} and {Having(null, isOngoing)}",
    };

    public Task SaveAsync(IEnumerable<EpisodeRecord> episodes, CancellationToken cancellation) =>
        Parallel.ForEachAsync(episodes, StorageCalls.Concurrently(cancellation), async (episode, _) =>
        {
            var own = await MergeAsync(RowKeys.PartitionOf(episode.Stream), new(episode), cancellation);
            await MergeAsync(RowKeys.AllStreams, own, cancellation);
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
        return own is null ? null : (await MergeAsync(RowKeys.AllStreams, own, cancellation)).Episode;
    }

    public async Task<EpisodeRecord?> FindAsync(string stream, string id, CancellationToken cancellation) =>
        (await ReadAsync(RowKeys.PartitionOf(stream), id, cancellation))?.Episode;

    /// <param name="stream">Null for all streams.</param>
    public async Task<Slice<EpisodeRecord>> ListAsync(string? stream, RowRange range, CancellationToken cancellation)
    {
        var partition = stream is null ? RowKeys.AllStreams : RowKeys.PartitionOf(stream);
        var rows = await storage.Episodes.QueryAsync(partition, range, cancellation);
        return new([.. rows.Items.Select(StoredJson.Read<EpisodeRecord>)], rows.Next);
    }

    /// <summary>Spares those that are marked normal, so that the mark can still be taken back.</summary>
    /// <returns>How many episodes were deleted, and where the range goes on.</returns>
    public async Task<(int Count, string? Next)> DeleteAsync(RowRange range, CancellationToken cancellation)
    {
        var (episodes, next) = await ListAsync(null, range with { Where = $"not ({Having(EpisodeStatus.Normal)})" }, cancellation);
        await storage.Episodes.DeleteByStreamAsync(episodes.Select(episode => (episode.Stream, episode.Id)), cancellation);
        await storage.Episodes.DeleteAsync(RowKeys.AllStreams, episodes.Select(episode => episode.Id), cancellation);
        return (episodes.Count, next);
    }

    private static Row Merge(Row stored, Row offered)
    {
        var found = offered.Episode.IsAheadOf(stored.Episode) ? offered : stored;
        var said = offered.Revision > stored.Revision ? offered : stored;
        return new(found.Episode with { Status = said.Episode.Status, Note = said.Episode.Note }, said.Revision, stored.Version);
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

            var row = StoredJson.RowOf(partition, changed.Episode.Id, changed.Episode);
            row[nameof(EpisodeRecord.Severity)] = changed.Episode.Severity;
            row[StatusColumn] = $"{changed.Episode.Status}";
            row[OngoingColumn] = changed.Episode.Ongoing;
            row[RevisionColumn] = changed.Revision;
            var won = await storage.Episodes.TryWriteAsync(row, stored?.Version, TableUpdateMode.Replace, cancellation) is not null;
            stored = won ? changed : await ReadAsync(partition, row.RowKey, cancellation);
            return won;
        }
    }

    private async Task<Row?> ReadAsync(string partition, string id, CancellationToken cancellation) =>
        await storage.Episodes.FindAsync(partition, id, cancellation) is { } row
            ? new(StoredJson.Read<EpisodeRecord>(row), row.GetInt32(RevisionColumn) ?? 0, row.ETag)
            : null;

    private sealed record Row(EpisodeRecord Episode, int Revision = 0, ETag? Version = null);
}
