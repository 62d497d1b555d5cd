using IdkS.Service.Incidents;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage.Notices;

/// <summary>Notices that wait to be gathered into a post. Each peak has its own row, so deleting one never loses a later peak.</summary>
internal sealed class NoticeStore(StorageLayout storage)
{
    public Task AddAsync(Receiver receiver, IEnumerable<Notice> notices, CancellationToken cancellation) => storage.Notices.UpsertAsync(
        notices.DistinctBy(KeyOf).Select(notice => StoredJson.RowOf(PartitionOf(receiver), KeyOf(notice), notice)), cancellation);

    /// <summary>Those of the newest episodes and incidents.</summary>
    public async Task<Slice<Notice>> ListAsync(Receiver receiver, int limit, CancellationToken cancellation)
    {
        var rows = await storage.Notices.QueryAsync(PartitionOf(receiver), new(limit), cancellation);
        return new([.. rows.Items.Select(StoredJson.Read<Notice>)], rows.Next);
    }

    public Task DeleteAsync(Receiver receiver, IEnumerable<Notice> notices, CancellationToken cancellation) =>
        storage.Notices.DeleteAsync(PartitionOf(receiver), notices.Select(KeyOf), cancellation);

    public static string KeyOf(Notice notice) => $"{notice.Episode}-{BitConverter.DoubleToInt64Bits(notice.Severity):x16}{notice.Change}";

    private static string PartitionOf(Receiver receiver) => $"waiting{receiver.Key}";
}
