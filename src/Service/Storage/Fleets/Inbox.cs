using System.Globalization;
using System.IO.Hashing;
using System.Text.Json;
using Azure.Data.Tables;
using IdkS.Service.Fleets;
using IdkS.Service.Incidents;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;

namespace IdkS.Service.Storage.Fleets;

/// <summary>
/// What the fleet has yet to take, oldest first by the hub's time. A key ends in its row's hash, so a repeat is the same row.
/// </summary>
internal sealed class Inbox(StorageLayout storage, FleetStore fleet, TimeProvider clock)
{
    private const string Partition = "fleet";
    private const string QueuedColumn = "QueuedAt", IsDigestColumn = "IsDigest";
    private const int TimeLength = 16;

    // What one commit of the fleet takes, give or take a page.
    private const int MostRows = 20_000, MostBytes = 32 << 20;

    /// <summary>A batch's samples, of any streams and groups. That is one row for about a thousand.</summary>
    public Task AddAsync(IEnumerable<Sample> samples, CancellationToken cancellation) => Parallel.ForEachAsync(
        FleetFormat.Write(samples),
        StorageCalls.Concurrently(cancellation),
        async (digest, token) => await storage.Inbox.UpsertAsync([ToRow(digest.ReceivedAt, digest.Bytes, isDigest: true)], token));

    public Task AddAsync(Outbox outbox, CancellationToken cancellation) => storage.Inbox.UpsertAsync(
        EpisodeNews.AllIn(outbox).Select(news => ToRow(news.Episode.LastAt, new(news))), cancellation);

    /// <summary>An operator can say the same again after taking it back, so this goes by our own clock.</summary>
    public Task AddAsync(Message message, CancellationToken cancellation) =>
        storage.Inbox.UpsertAsync([ToRow(clock.GetUtcNow().UtcDateTime, message)], cancellation);

    /// <returns>The oldest letters, and if there are more, the time before which none is missing.</returns>
    public async Task<(List<Letter> Letters, DateTime? CompleteUntil)> ListAsync(CancellationToken cancellation)
    {
        var (letters, bytes, token) = (new List<Letter>(), 0L, default(string));
        do
        {
            (var rows, token) =
                await storage.Inbox.ReadPageAsync($"PartitionKey eq '{Partition}'", null, RowTable.PageSize, token, cancellation);
            foreach (var row in rows)
            {
                var content = RowBytes.Read(row);
                letters.Add(await OpenAsync(row, content, cancellation));
                bytes += content.Length;
            }
        }
        while (token is not null && letters.Count < MostRows && bytes < MostBytes);

        if (token is null)
        {
            return (letters, null);
        }

        var lastTicks = long.Parse(letters[^1].Key[..TimeLength], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return (letters, new DateTime(Math.Max(0, lastTicks - 1), DateTimeKind.Utc));
    }

    public Task DeleteAsync(IEnumerable<string> keys, CancellationToken cancellation) =>
        storage.Inbox.DeleteAsync(Partition, keys, cancellation);

    private TableEntity ToRow(DateTime time, Message message) => ToRow(time, StoredJson.WriteBytes(message), isDigest: false);

    private TableEntity ToRow(DateTime time, byte[] content, bool isDigest)
    {
        var row = StoredJson.NewRow(Partition, $"{time.Ticks:x16}{XxHash128.HashToUInt128(content):x32}");
        (row[QueuedColumn], row[IsDigestColumn]) = (clock.GetUtcNow().UtcTicks, isDigest);
        return RowBytes.Write(row, content);
    }

    /// <summary>A damaged row must not stop the fleet, so it is copied aside and says nothing.</summary>
    private async Task<Letter> OpenAsync(TableEntity row, byte[] content, CancellationToken cancellation)
    {
        var empty = new Letter(row.RowKey, new(row[QueuedColumn] as long? ?? 0, DateTimeKind.Utc), new(), []);
        try
        {
            return row[IsDigestColumn] is true
                ? empty with { Samples = FleetFormat.ReadDigest(content) }
                : empty with { Message = StoredJson.Read<Message>(content) };
        }
        catch (Exception damage) when (damage is InvalidDataException or JsonException)
        {
            await fleet.SetAsideAsync(content, damage, cancellation);
            return empty;
        }
    }
}
