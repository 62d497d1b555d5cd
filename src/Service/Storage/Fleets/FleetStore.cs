using System.IO.Hashing;
using Azure;
using IdkS.Service.Fleets;
using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage.Fleets;

/// <summary>The fleet's state is one blob, changed under its ETag. So its cost does not grow with the number of groups.</summary>
internal sealed class FleetStore(StorageLayout storage, ServiceSignals signals)
{
    private const string Key = "fleet";

    /// <summary>A damaged state is copied aside, and the fleet starts afresh.</summary>
    /// <exception cref="StateVersionException">A newer release wrote it.</exception>
    public async Task<(FleetState State, ETag? Version)> LoadAsync(CancellationToken cancellation)
    {
        if (await storage.Blobs.ReadAsync(BlobNames.Fleet, cancellation) is not { } blob)
        {
            return (new(new()), null);
        }

        try
        {
            return (FleetFormat.ReadState(blob.Content), blob.Details.ETag);
        }
        catch (InvalidDataException damage)
        {
            await SetAsideAsync(blob.Content, damage, cancellation);
            return (new(new()), blob.Details.ETag);
        }
    }

    /// <summary>Keeps a copy of a damaged state or letter, and reports it.</summary>
    public async Task SetAsideAsync(ReadOnlyMemory<byte> content, Exception damage, CancellationToken cancellation)
    {
        var copy = BlobNames.Damaged(BlobNames.Fleet, XxHash3.HashToUInt64(content.Span));
        await storage.Blobs.WriteAsync(copy, content, new(), cancellation);
        signals.FleetDamaged(copy, damage.Message);
    }

    /// <returns>The new ETag, or null if the stored state is not the one expected.</returns>
    public Task<ETag?> TryWriteAsync(FleetState state, ETag? version, CancellationToken cancellation) =>
        storage.Blobs.TryWriteAsync(BlobNames.Fleet, FleetFormat.Write(state), version, metadata: null, cancellation);

    /// <returns>The generation whose outbox was emptied last.</returns>
    public async Task<long> FindPublishedAsync(CancellationToken cancellation) =>
        (await storage.Progress.FindRecordAsync<Published>(Key, Key, cancellation))?.Generation ?? 0;

    public Task NotePublishedAsync(long generation, CancellationToken cancellation) =>
        storage.Progress.PutRecordAsync(Key, Key, new Published(generation), cancellation);
}
