using Azure;
using Azure.Data.Tables;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Storage.Account;

/// <summary>A table that reads as empty while it is missing, and is created by the first write.</summary>
internal sealed class RowTable(TableClient table)
{
    public const int PageSize = 1000;
    private const int TransactionSize = 100;

    /// <summary>Writes rows of one partition, in order. Writing them again changes nothing.</summary>
    public async Task UpsertAsync(IEnumerable<TableEntity> rows, CancellationToken cancellation)
    {
        foreach (var chunk in rows.Chunk(TransactionSize))
        {
            // A transaction takes far more work than one row's write, at both ends.
            await CreatingAsync(
                () => chunk is [var only]
                    ? table.UpsertEntityAsync(only, TableUpdateMode.Replace, cancellation)
                    : SubmitAsync(TableTransactionActionType.UpsertReplace, chunk, cancellation),
                cancellation);
        }
    }

    /// <param name="version">The ETag of the row to change, or null to add one.</param>
    /// <returns>The new ETag, or null if the stored row is not the one expected.</returns>
    public async Task<ETag?> TryWriteAsync(TableEntity row, ETag? version, TableUpdateMode mode, CancellationToken cancellation)
    {
        try
        {
            var response = version is { } expected
                ? await table.UpdateEntityAsync(row, expected, mode, cancellation)
                : await CreatingAsync(() => table.AddEntityAsync(row, cancellation), cancellation);
            return response.Headers.ETag;
        }
        catch (RequestFailedException error) when (error.Status is 404 or 409 or 412)
        {
            return null;
        }
    }

    /// <summary>Deletes rows of one partition, whether or not they exist.</summary>
    public Task DeleteAsync(string partition, IEnumerable<string> keys, CancellationToken cancellation) => ChangeExistingAsync(
        TableTransactionActionType.Delete,
        keys.Select(key => new TableEntity(partition, key)),
        row => DeleteAsync(partition, row.RowKey, cancellation),
        cancellation);

    public Task DeleteAsync(string partition, string key, CancellationToken cancellation) =>
        table.DeleteEntityAsync(partition, key, cancellationToken: cancellation);

    /// <summary>Deletes a row unless it has changed.</summary>
    public async Task<bool> TryDeleteAsync(TableEntity row, CancellationToken cancellation)
    {
        try
        {
            await table.DeleteEntityAsync(row.PartitionKey, row.RowKey, row.ETag, cancellation);
            return true;
        }
        catch (RequestFailedException error) when (error.Status is 409 or 412)
        {
            return false;
        }
    }

    /// <summary>Sets some columns in rows of one partition, and adds none that is missing.</summary>
    public Task MergeAsync(IEnumerable<TableEntity> rows, CancellationToken cancellation) => ChangeExistingAsync(
        TableTransactionActionType.UpdateMerge,
        rows,
        row => TryWriteAsync(row, ETag.All, TableUpdateMode.Merge, cancellation),
        cancellation);

    /// <summary>Deletes rows from the partitions of their streams.</summary>
    public Task DeleteByStreamAsync(IEnumerable<(string Stream, string Key)> rows, CancellationToken cancellation) => Parallel.ForEachAsync(
        rows.GroupBy(row => RowKeys.PartitionOf(row.Stream), row => row.Key),
        StorageCalls.Concurrently(cancellation),
        async (stream, token) => await DeleteAsync(stream.Key, stream, token));

    public async Task<bool> ContainsAsync(string partition, string key, CancellationToken cancellation) =>
        (await table.GetEntityIfExistsAsync<TableEntity>(partition, key, [nameof(TableEntity.RowKey)], cancellation)).HasValue;

    public async Task<TableEntity?> FindAsync(string partition, string key, CancellationToken cancellation) =>
        await table.GetEntityIfExistsAsync<TableEntity>(partition, key, null, cancellation) is { HasValue: true } row ? row.Value : null;

    /// <summary>Only for a range that the caller knows to be short.</summary>
    public async Task<List<TableEntity>> ReadAllAsync(string filter, string[]? columns, CancellationToken cancellation)
    {
        var (rows, token) = (new List<TableEntity>(), default(string));
        do
        {
            (var page, token) = await ReadPageAsync(filter, columns, PageSize, token, cancellation);
            rows.AddRange(page);
        }
        while (token is not null);

        return rows;
    }

    /// <summary>The first rows of a range, newest first, as far as a few calls find them.</summary>
    public async Task<Slice<TableEntity>> QueryAsync(string partition, RowRange range, CancellationToken cancellation)
    {
        // One row more than asked shows whether the list goes on.
        var (filter, size) = (range.ToFilter(partition), Math.Min(range.Limit + 1, PageSize));
        var (rows, token, calls) = (new List<TableEntity>(), range.Token, 0);
        do
        {
            (var page, token) = await ReadPageAsync(filter, columns: null, size, token, cancellation);
            rows.AddRange(page);
        }
        while (token is not null && rows.Count < range.Limit && ++calls < StorageCalls.MostPerSlice);

        return rows.Count > range.Limit || (rows.Count == range.Limit && token is not null)
            ? new(rows[..range.Limit], rows[range.Limit - 1].RowKey)
            : new(rows, token is null ? null : range.CursorAt(token));
    }

    /// <summary>One call's worth of rows, with storage's own token for the next.</summary>
    public async Task<Slice<TableEntity>> ReadPageAsync(
        string? filter, string[]? columns, int size, string? token, CancellationToken cancellation)
    {
        try
        {
            var page = await table.QueryAsync<TableEntity>(filter, size, columns, cancellation).AsPages(token).FirstAsync(cancellation);
            return new(page.Values, page.ContinuationToken);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return new([], null);
        }
    }

    private async Task ChangeExistingAsync(
        TableTransactionActionType action, IEnumerable<TableEntity> rows, Func<TableEntity, Task> changeOne, CancellationToken cancellation)
    {
        foreach (var chunk in rows.Chunk(TransactionSize))
        {
            try
            {
                await SubmitAsync(action, chunk, cancellation);
            }
            catch (RequestFailedException error) when (error.Status == 404)
            {
                // One missing row fails a whole transaction.
                foreach (var row in chunk)
                {
                    await changeOne(row);
                }
            }
        }
    }

    private async Task<T> CreatingAsync<T>(Func<Task<T>> write, CancellationToken cancellation)
    {
        try
        {
            return await write();
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            await table.CreateIfNotExistsAsync(cancellation);
            return await write();
        }
    }

    private async Task<Response> SubmitAsync(TableTransactionActionType action, TableEntity[] rows, CancellationToken cancellation) =>
        (await table.SubmitTransactionAsync(rows.Select(row => new TableTransactionAction(action, row)), cancellation)).GetRawResponse();
}
