using Azure;
using Azure.Storage.Blobs.Models;
using IdkS.Service.Monitoring;
using IdkS.Service.Settings;
using IdkS.Service.Streams;

namespace IdkS.Service.Storage;

/// <summary>One blob per stream, changed only under its ETag.</summary>
internal sealed class StateStore(StorageLayout storage, StreamOptions options, Signals signals)
{
    /// <summary>Reads a state and changes nothing. Null if the stream is unknown.</summary>
    /// <exception cref="InvalidDataException">The state is damaged.</exception>
    /// <exception cref="StateVersionException">A newer release wrote it.</exception>
    public async Task<StreamState?> FindAsync(string stream, CancellationToken cancellation) =>
        await storage.Blobs.ReadAsync(BlobNames.State(stream), cancellation) is { } blob ? Open(stream, blob) : null;

    /// <summary>Reads a state in order to change it. A stream starts afresh if it is unknown, or damaged and copied aside.</summary>
    /// <exception cref="StateVersionException">A newer release wrote it.</exception>
    public async Task<StreamState> LoadAsync(string stream, CancellationToken cancellation)
    {
        var blob = await storage.Blobs.ReadAsync(BlobNames.State(stream), cancellation);
        if (blob is not null)
        {
            try
            {
                return Open(stream, blob);
            }
            catch (InvalidDataException damage)
            {
                var copy = BlobNames.Damaged(stream, blob.Details.ETag);
                await storage.Blobs.WriteAsync(copy, blob.Content, new(), cancellation);
                signals.StateDamaged(stream, copy, damage.Message);
            }
        }

        return new StreamState(stream, Ledger.Empty(), new Detector(options.For(stream))) { Version = blob?.Details.ETag };
    }

    /// <returns>False if the blob is no longer the one that the state came from.</returns>
    public async Task<bool> TrySaveAsync(StreamState state, CancellationToken cancellation)
    {
        var upload = new BlobUploadOptions
        {
            Conditions = state.Version is { } version ? new() { IfMatch = version } : new() { IfNoneMatch = ETag.All },
            Metadata = StreamSummary.Of(state).ToMetadata(),
        };
        try
        {
            var content = StateFormat.Write(state.Ledger, state.Detector);
            state.Version = await storage.Blobs.WriteAsync(BlobNames.State(state.Stream), content, upload, cancellation);
            return true;
        }
        catch (RequestFailedException error) when (error.Status is 409 or 412 || error.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return false;
        }
    }

    public async Task<Slice<StreamSummary>> ListAsync(string prefix, string? marker, int limit, CancellationToken cancellation)
    {
        var streams = new List<StreamSummary>();
        do
        {
            (var blobs, marker) = await storage.Blobs.ListAsync(BlobNames.StatePrefix(prefix), marker, limit - streams.Count, cancellation);
            streams.AddRange(blobs
                .Select(blob => StreamSummary.FromMetadata(blob.Metadata))
                .OfType<StreamSummary>()
                .Where(stream => stream.Id.StartsWith(prefix, StringComparison.Ordinal)));
        }
        while (marker is not null && streams.Count < limit);

        return new(streams, marker);
    }

    private StreamState Open(string stream, BlobDownloadResult blob)
    {
        var (ledger, detector) = StateFormat.Read(blob.Content);
        detector.Reconfigure(options.For(stream));
        return new StreamState(stream, ledger, detector)
        {
            Version = blob.Details.ETag,
            OutboxSavedAt = blob.Details.LastModified.UtcDateTime,
        };
    }
}
