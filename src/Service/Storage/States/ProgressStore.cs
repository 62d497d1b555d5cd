using System.Collections.Concurrent;
using Azure;
using Azure.Data.Tables;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Storage.States;

/// <summary>A row for each partition, with the last event up to which everything is stored. It only moves forward.</summary>
internal sealed class ProgressStore(StorageLayout storage)
{
    private readonly ConcurrentDictionary<string, (Watermark? Reached, ETag? Version)> _written = new();

    public Task AdvanceAsync(EventPosition last, CancellationToken cancellation) =>
        Contest.WinAsync($"The progress of partition {last.Partition}", () => TryAdvanceAsync(last, cancellation), cancellation);

    /// <returns>Null if no batch of the partition is known to have been stored.</returns>
    public async Task<Watermark?> FindAsync(string partition, CancellationToken cancellation) =>
        (await ReadAsync(RowKeys.PartitionOf(partition), cancellation)).Reached;

    /// <summary>Reads every partition's progress at once.</summary>
    /// <returns>What <see cref="FindAsync"/> would give for a partition.</returns>
    public async Task<Func<string, Watermark?>> FindAllAsync(CancellationToken cancellation)
    {
        var rows = (await storage.Progress.ReadAllAsync($"PartitionKey eq '{RowKeys.AllStreams}'", null, cancellation))
            .ToDictionary(row => row.RowKey, row => StoredJson.ReadOrDefault<Watermark?>(row[StoredJson.Column] as string));
        return partition => rows.GetValueOrDefault(RowKeys.PartitionOf(partition));
    }

    private async Task<bool> TryAdvanceAsync(EventPosition last, CancellationToken cancellation)
    {
        var key = RowKeys.PartitionOf(last.Partition);
        var (reached, version) = _written.TryRemove(key, out var known) ? known : await ReadAsync(key, cancellation);
        if ((reached is null ? Watermark.At(last) : reached.Value.Advance(last)) is not { } advanced)
        {
            return true;
        }

        var row = StoredJson.RowOf(RowKeys.AllStreams, key, advanced);
        if (await storage.Progress.TryWriteAsync(row, version, TableUpdateMode.Replace, cancellation) is not { } written)
        {
            return false;
        }

        _written[key] = (advanced, written);
        return true;
    }

    private async Task<(Watermark? Reached, ETag? Version)> ReadAsync(string key, CancellationToken cancellation)
    {
        var row = await storage.Progress.FindAsync(RowKeys.AllStreams, key, cancellation);
        return (StoredJson.ReadOrDefault<Watermark?>(row?[StoredJson.Column] as string), row?.ETag);
    }
}
