using System.Runtime.CompilerServices;
using Azure.Data.Tables;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Findings;

/// <summary>Each anomaly has a row among its stream's and a row among all. The second is written first and deleted last.</summary>
internal sealed class AnomalyStore(StorageLayout storage)
{
    /// <summary>Rows of earlier versions have no stored episode.</summary>
    public const int Version = 2;

    /// <summary>Stores anomalies of one stream.</summary>
    public async Task AddAsync(IReadOnlyList<AnomalyRecord> anomalies, CancellationToken cancellation)
    {
        await storage.Recent.UpsertAsync(anomalies.Select(anomaly => ToRow(Spread.PartitionOf(anomaly.Stream), anomaly)), cancellation);
        await storage.Anomalies.UpsertAsync(anomalies.Select(anomaly => ToRow(RowKeys.PartitionOf(anomaly.Stream), anomaly)), cancellation);
    }

    /// <summary>Whether <see cref="AddAsync"/> got to its end, which the row that it writes last shows.</summary>
    public Task<bool> WereAddedAsync(IReadOnlyList<AnomalyRecord> anomalies, CancellationToken cancellation) =>
        storage.Anomalies.ContainsAsync(RowKeys.PartitionOf(anomalies[^1].Stream), anomalies[^1].Id, cancellation);

    /// <param name="stream">Null for all streams.</param>
    public async Task<Slice<AnomalyRecord>> ListAsync(string? stream, RowRange range, CancellationToken cancellation)
    {
        var rows = stream is null
            ? await storage.Recent.QuerySpreadAsync(range, cancellation)
            : await storage.Anomalies.QueryAsync(RowKeys.PartitionOf(stream), range, cancellation);
        return new([.. rows.Items.Select(StoredJson.Read<AnomalyRecord>)], rows.Next);
    }

    /// <summary>An episode's anomalies, newest first, a slice at a time.</summary>
    /// <param name="lastAt">When the last of them was received; null if that is unknown.</param>
    public async IAsyncEnumerable<AnomalyRecord> ListAsync(
        string stream, string episode, DateTime? lastAt, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var range = new RowRange(RowTable.PageSize, lastAt is { } time ? RowKeys.AtOrBefore(time) : null)
        {
            Where = TableClient.CreateQueryFilter($"RowKey le {episode}"),
        };
        do
        {
            var (anomalies, next) = await ListAsync(stream, range, cancellation);
            range = range with { After = next };
            foreach (var anomaly in anomalies.Where(anomaly => anomaly.Episode == episode))
            {
                yield return anomaly;
            }
        }
        while (range.After is not null);
    }

    /// <returns>How many anomalies were deleted, and where the range goes on.</returns>
    public async Task<(int Count, string? Next)> DeleteAsync(RowRange range, CancellationToken cancellation)
    {
        var (rows, next) = await storage.Recent.QuerySpreadAsync(range, cancellation);
        await storage.Anomalies.DeleteByStreamAsync(
            rows.Select(row => (StoredJson.Read<AnomalyRecord>(row).Stream, row.RowKey)), cancellation);
        await storage.Recent.DeleteSpreadAsync(rows, cancellation);
        return (rows.Count, next);
    }

    private static TableEntity ToRow(string partition, AnomalyRecord anomaly)
    {
        var row = StoredJson.RowOf(partition, anomaly.Id, anomaly, Version);
        row[nameof(anomaly.Severity)] = anomaly.Severity;
        return row;
    }
}
