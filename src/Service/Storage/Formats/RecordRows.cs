using IdkS.Service.Storage.Account;

namespace IdkS.Service.Storage.Formats;

/// <summary>Rows that hold one small record, which its next write replaces.</summary>
internal static class RecordRows
{
    /// <returns>Null if the row is missing or damaged.</returns>
    public static async Task<T?> FindRecordAsync<T>(this RowTable table, string partition, string key, CancellationToken cancellation)
        where T : class =>
        StoredJson.ReadOrDefault<T>((await table.FindAsync(partition, key, cancellation))?[StoredJson.Column] as string);

    public static Task PutRecordAsync<T>(this RowTable table, string partition, string key, T record, CancellationToken cancellation) =>
        table.UpsertAsync([StoredJson.RowOf(partition, key, record)], cancellation);
}
