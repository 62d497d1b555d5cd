using Azure.Data.Tables;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Findings;

/// <summary>A row for each rejected event. A large one lives in a blob, which is written before its row and deleted before it.</summary>
internal sealed class RejectStore(StorageLayout storage)
{
    /// <summary>Escaping can make text six times as long, and a hundred rows must fit a transaction's 4 MB.</summary>
    private const int LargestInRow = 6000;

    /// <summary>A list holds whole bodies, so it ends early once it has this much.</summary>
    private const int LargestSlice = 16 << 20;

    private const string SizeColumn = "Size";

    public async Task AddAsync(IEnumerable<RejectRecord> rejects, CancellationToken cancellation)
    {
        var rows = new List<TableEntity>();
        foreach (var reject in rejects.DistinctBy(reject => reject.Id))
        {
            var json = StoredJson.Write(reject);
            var row = StoredJson.NewRow(RowKeys.AllStreams, reject.Id);
            row[SizeColumn] = json.Length;
            if (json.Length <= LargestInRow)
            {
                row[StoredJson.Column] = json;
            }
            else
            {
                await storage.Blobs.WriteAsync(BlobNames.Reject(reject.Id), BinaryData.FromString(json), new(), cancellation);
            }

            rows.Add(row);
        }

        await storage.Rejects.UpsertAsync(rows, cancellation);
    }

    public async Task<Slice<RejectRecord>> ListAsync(RowRange range, CancellationToken cancellation)
    {
        var (rows, next) = await storage.Rejects.QueryAsync(RowKeys.AllStreams, range, cancellation);
        var (count, size) = (0, 0);
        while (count < rows.Count && size < LargestSlice)
        {
            size += rows[count++].GetInt32(SizeColumn).GetValueOrDefault();
        }

        var rejects = new RejectRecord?[count];
        await Parallel.ForAsync(
            0, count, StorageCalls.Concurrently(cancellation), async (i, token) => rejects[i] = await ReadAsync(rows[i], token));
        return new([.. rejects.OfType<RejectRecord>()], count < rows.Count ? rows[count - 1].RowKey : next);
    }

    /// <returns>How many rejects were deleted, and where the range goes on.</returns>
    public async Task<(int Count, string? Next)> DeleteAsync(RowRange range, CancellationToken cancellation)
    {
        var (rows, next) = await storage.Rejects.QueryAsync(RowKeys.AllStreams, range, cancellation);
        await Parallel.ForEachAsync(
            rows.Where(row => !row.ContainsKey(StoredJson.Column)),
            StorageCalls.Concurrently(cancellation),
            async (row, token) => await storage.Blobs.DeleteAsync(BlobNames.Reject(row.RowKey), token));
        await storage.Rejects.DeleteAsync(RowKeys.AllStreams, rows.Select(row => row.RowKey), cancellation);
        return (rows.Count, next);
    }

    /// <returns>Null if the reject is half deleted.</returns>
    private async Task<RejectRecord?> ReadAsync(TableEntity row, CancellationToken cancellation)
    {
        if (row.ContainsKey(StoredJson.Column))
        {
            return StoredJson.Read<RejectRecord>(row);
        }

        var blob = await storage.Blobs.ReadAsync(BlobNames.Reject(row.RowKey), cancellation);
        return blob is null ? null : StoredJson.Read<RejectRecord>(blob.Content);
    }
}
