using Azure.Data.Tables;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Storage.Account;

/// <summary>The rows of all streams in a few partitions, which read as one list. One partition takes only 2,000 rows a second.</summary>
/// <remarks>Earlier releases kept them in <see cref="RowKeys.AllStreams"/>, which is still read.</remarks>
internal static class Spread
{
    /// <summary>Each row is also written among its stream's, so this many fill a storage account.</summary>
    private const int Width = 8;

    /// <summary>A cursor is one for each partition, or this sign for one that has ended.</summary>
    private const string Ended = ".";

    private const char Separator = ',';

    public static IReadOnlyList<string> Partitions { get; } =
        [.. Enumerable.Range(0, Width).Select(number => $"{RowKeys.AllStreams}{number}"), RowKeys.AllStreams];

    public static string PartitionOf(string stream) => Partitions[Convert.FromHexString(RowKeys.PartitionOf(stream))[0] % Width];

    /// <inheritdoc cref="RowTable.QueryAsync"/>
    public static async Task<Slice<TableEntity>> QuerySpreadAsync(this RowTable table, RowRange range, CancellationToken cancellation)
    {
        var cursors = range.After?.Split(Separator) is { Length: > 1 } each
            ? each
            : [.. Enumerable.Repeat(range.LastKey ?? "", Width), range.After ?? ""];
        var slices = await Task.WhenAll(Partitions.Zip(cursors, async (partition, cursor) =>
            cursor == Ended ? new([], null) : await table.QueryAsync(partition, range with { After = cursor }, cancellation)));

        // A partition that goes on may hold any key after the last that it gave.
        var known = slices.Where(slice => slice.Next is not null).Select(slice => LastKeyIn(slice.Items) ?? "").Min(StringComparer.Ordinal);
        var rows = slices.SelectMany(slice => UpTo(known, slice.Items)).DistinctBy(row => row.RowKey)
            .OrderBy(row => row.RowKey, StringComparer.Ordinal).Take(range.Limit).ToList();
        var last = LastKeyIn(rows);
        string[] next =
        [
            .. slices.Zip(cursors, (slice, cursor) =>
                UpTo(last ?? "", slice.Items).Count() == slice.Items.Count ? slice.Next ?? Ended : last ?? cursor),
        ];
        return new(rows, next.All(cursor => cursor == Ended) ? null : string.Join(Separator, next));
    }

    /// <summary>Deletes rows that <see cref="QuerySpreadAsync"/> gave.</summary>
    public static Task DeleteSpreadAsync(this RowTable table, IEnumerable<TableEntity> rows, CancellationToken cancellation) =>
        Task.WhenAll(
            rows.GroupBy(row => row.PartitionKey, row => row.RowKey).Select(keys => table.DeleteAsync(keys.Key, keys, cancellation)));

    private static string? LastKeyIn(IReadOnlyList<TableEntity> rows) => rows is [.., var last] ? last.RowKey : null;

    private static IEnumerable<TableEntity> UpTo(string? key, IEnumerable<TableEntity> rows) =>
        rows.TakeWhile(row => key is null || string.CompareOrdinal(row.RowKey, key) <= 0);
}
