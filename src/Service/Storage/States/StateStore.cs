using Azure;
using Azure.Data.Tables;
using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Storage.States;

/// <summary>A blob and a row for each stream, each changed only under its ETag. A write gives false if that has changed.</summary>
internal sealed class StateStore(StorageLayout storage, StreamOptions options, ServiceSignals signals)
{
    /// <summary>Reads a state and changes nothing. Null if the stream is unknown or retired.</summary>
    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    /// <exception cref="StateVersionException">A newer release wrote it.</exception>
    public async Task<StreamState?> FindAsync(string stream, CancellationToken cancellation)
    {
        var stored = await ReadAsync(stream, cancellation);
        return stored.Damage is [var damage, ..] ? throw new InvalidDataException(damage.Reason)
            : stored.State is { Stored.Exist: true, Ledger.IsRetired: false } ? stored.State
            : null;
    }

    /// <summary>Reads a state in order to change it. A damaged part is copied aside, and the stream goes on from the other.</summary>
    /// <exception cref="StateVersionException">A newer release wrote it.</exception>
    public async Task<StreamState> LoadAsync(string stream, CancellationToken cancellation)
    {
        var stored = await ReadAsync(stream, cancellation);
        foreach (var (reason, copy, content) in stored.Damage)
        {
            await storage.Blobs.WriteAsync(copy, content, new(), cancellation);
            signals.StateDamaged(stream, copy, reason);
        }

        return stored.State;
    }

    /// <param name="envelope">The state's ledger and tail.</param>
    public async Task<bool> TryWriteHeadAsync(StreamState state, byte[] envelope, bool seal, CancellationToken cancellation)
    {
        var wasMissing = state.Stored.Head is null;
        var row = Head.Of(state, envelope, seal);
        state.PackAgain();
        var written = await TryWriteAsync(state.Stored, row, TableUpdateMode.Replace, cancellation);

        // Only the first snapshot is written with no head before it.
        if (written && wasMissing && state.Ledger.Generation > 1)
        {
            signals.StateDamaged(state.Stream, "nothing", "Its head is missing.");
        }

        return written;
    }

    /// <summary>Seals the stored head, and leaves the rest of it as it is.</summary>
    public Task<bool> TrySealAsync(StreamState state, CancellationToken cancellation)
    {
        var row = Head.Empty(state.Stream);
        row[Head.SealedColumn] = true;
        return TryWriteAsync(state.Stored, row, TableUpdateMode.Merge, cancellation);
    }

    public async Task<bool> TryWriteSnapshotAsync(StreamState state, CancellationToken cancellation)
    {
        state.StartGeneration();
        var content = StateFormat.Write(state.Ledger, state.Detector.Save());
        var (name, metadata) = (BlobNames.State(state.Stream), StreamSummary.Of(state).ToMetadata(state.Ledger.Generation));
        var written = await storage.Blobs.TryWriteAsync(name, content, state.Stored.Snapshot, metadata, cancellation);
        if (written is not { } version)
        {
            return false;
        }

        state.Stored.Snapshot = version;
        await CopyAsync(state, content, version, cancellation);
        return true;
    }

    /// <summary>A sparse stream that the cache did not keep until its snapshot will be loaded for each reading after it, too.</summary>
    private async Task CopyAsync(StreamState state, byte[] content, ETag version, CancellationToken cancellation)
    {
        var pays = state is { Stored: { IsWarm: false, Head: not null }, IsSparse: true } && content.Length <= Head.MostBytes;
        if (pays)
        {
            await storage.Copies.UpsertAsync([Snapshot.CopyOf(state.Stream, content, version)], cancellation);
        }
        else if (state.Stored.HasCopy)
        {
            await storage.Copies.DeleteAsync(BlobNames.Name(state.Stream), BlobNames.Name(state.Stream), cancellation);
        }

        state.Stored.HasCopy = pays;
    }

    private async Task<bool> TryWriteAsync(StoredParts parts, TableEntity row, TableUpdateMode mode, CancellationToken cancellation)
    {
        if (await storage.Heads.TryWriteAsync(row, parts.Head, mode, cancellation) is not { } version)
        {
            return false;
        }

        (parts.Head, parts.IsSealed) = (version, Head.IsSealed(row));
        return true;
    }

    /// <summary>The head comes first, so that it is never newer than the snapshot.</summary>
    private async Task<StoredStream> ReadAsync(string stream, CancellationToken cancellation)
    {
        var key = BlobNames.Name(stream);
        var row = await storage.Heads.FindAsync(key, key, cancellation);

        // While a head is open its snapshot cannot change, so the copy that it names is as good as the blob.
        if (row?[Snapshot.CopyColumn] is string && !Head.IsSealed(row)
            && Snapshot.Of(await storage.Copies.FindAsync(key, key, cancellation), row) is { } copy
            && new StoredStream(stream, row, copy, options.For(stream)) is { Damage: [] } whole)
        {
            return whole;
        }

        var blob = await storage.Blobs.ReadAsync(BlobNames.State(stream), cancellation);
        return new(stream, row, blob is null ? null : Snapshot.Of(blob), options.For(stream));
    }
}
