using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Storage.Notices;

/// <summary>Notices that wait to be gathered into a post. Each peak has its own row, so deleting one never loses a later peak.</summary>
internal sealed class NoticeStore(StorageLayout storage, ServiceSettings settings, TimeProvider clock)
{
    private const string Partition = "waiting";

    /// <summary>Makes no call unless there is a webhook, and news for it.</summary>
    public Task AddAsync(Outbox outbox, CancellationToken cancellation) => settings.Webhook.IsOn
        ? AddAsync(Notice.AllIn(outbox, settings.Webhook.MinSeverity, clock.GetUtcNow().UtcDateTime), cancellation)
        : Task.CompletedTask;

    public Task AddAsync(IEnumerable<Notice> notices, CancellationToken cancellation) =>
        storage.Notices.UpsertAsync(notices.Select(notice => StoredJson.RowOf(Partition, KeyOf(notice), notice)), cancellation);

    /// <summary>Those of the newest episodes.</summary>
    public async Task<Slice<Notice>> ListAsync(int limit, CancellationToken cancellation)
    {
        var rows = await storage.Notices.QueryAsync(Partition, new(limit), cancellation);
        return new([.. rows.Items.Select(StoredJson.Read<Notice>)], rows.Next);
    }

    public Task DeleteAsync(IEnumerable<Notice> notices, CancellationToken cancellation) =>
        storage.Notices.DeleteAsync(Partition, notices.Select(KeyOf), cancellation);

    public static string KeyOf(Notice notice) => $"{notice.Episode}-{BitConverter.DoubleToInt64Bits(notice.Severity):x16}";
}
