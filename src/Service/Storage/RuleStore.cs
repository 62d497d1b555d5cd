using System.IO.Hashing;
using Azure;
using Azure.Storage.Blobs.Models;
using IdkS.Service.Monitoring;
using IdkS.Service.Rules;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage;

/// <summary>All rules are one blob, changed under its ETag. Each instance keeps a copy, so that commits need not read it.</summary>
internal sealed class RuleStore(StorageLayout storage, TimeProvider clock, ServiceSignals signals)
{
    private static readonly TimeSpan LongestUse = TimeSpan.FromSeconds(30);

    private readonly Lock _lock = new();
    private volatile Copy? _copy;

    /// <summary>The rules as they were at most half a minute ago, with every change that this instance has made.</summary>
    public async ValueTask<RuleBook> RecentAsync(CancellationToken cancellation) =>
        _copy is { } copy && clock.GetElapsedTime(copy.AskedAt) < LongestUse ? copy.Book : await CurrentAsync(cancellation);

    public async Task<RuleBook> CurrentAsync(CancellationToken cancellation) => (await ReadAsync(cancellation)).Book;

    /// <param name="change">It runs again, on the winner's rules, after each lost race.</param>
    public Task ChangeAsync(Func<IReadOnlyList<Rule>, IEnumerable<Rule>> change, CancellationToken cancellation) =>
        Contest.WinAsync("The rules", () => TryChangeAsync(change, cancellation), cancellation);

    private async Task<bool> TryChangeAsync(Func<IReadOnlyList<Rule>, IEnumerable<Rule>> change, CancellationToken cancellation)
    {
        var stored = await ReadAsync(cancellation);
        var rules = change(stored.Book.Rules).OrderBy(rule => rule.Name, StringComparer.Ordinal).ToList();
        var json = RuleJson.Write(rules);
        if (await storage.Blobs.TryWriteAsync(BlobNames.Rules, json, stored.Version, metadata: null, cancellation) is not { } written)
        {
            return false;
        }

        Keep(new(new(rules), written, clock.GetTimestamp()));
        return true;
    }

    private async Task<Copy> ReadAsync(CancellationToken cancellation)
    {
        var (known, askedAt) = (_copy, clock.GetTimestamp());
        var blob = await storage.Blobs.ReadAsync(BlobNames.Rules, cancellation);
        var book = blob is null ? RuleBook.Empty : blob.Details.ETag == known?.Version ? known.Book : await OpenAsync(blob, cancellation);
        return Keep(new(book, blob?.Details.ETag, askedAt));
    }

    /// <summary>Damaged rules must not stop ingestion, so they are copied aside and count as none.</summary>
    private async Task<RuleBook> OpenAsync(BlobDownloadResult blob, CancellationToken cancellation)
    {
        try
        {
            return new(JsonFields.Read(blob.Content, RuleJson.ReadList));
        }
        catch (FormatException damage)
        {
            var copy = BlobNames.Damaged(BlobNames.Rules, XxHash3.HashToUInt64(blob.Content));
            await storage.Blobs.WriteAsync(copy, blob.Content, new(), cancellation);
            signals.RulesDamaged(copy, damage.Message);
            return RuleBook.Empty;
        }
    }

    /// <summary>A slow read must not replace what a later write has left.</summary>
    private Copy Keep(Copy copy)
    {
        lock (_lock)
        {
            _copy = _copy?.AskedAt > copy.AskedAt ? _copy : copy;
            return copy;
        }
    }

    private sealed record Copy(RuleBook Book, ETag? Version, long AskedAt);
}
