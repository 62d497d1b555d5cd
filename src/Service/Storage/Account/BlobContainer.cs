using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace IdkS.Service.Storage.Account;

/// <summary>A blob container that reads as empty while it is missing, and is created by the first write.</summary>
internal sealed class BlobContainer(BlobContainerClient container)
{
    public async Task<BlobDownloadResult?> ReadAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return await container.GetBlobClient(name).DownloadContentAsync(cancellation);
        }
        catch (RequestFailedException error) when (IsMissing(error))
        {
            return null;
        }
    }

    public async Task<ETag> WriteAsync(string name, ReadOnlyMemory<byte> content, BlobUploadOptions options, CancellationToken cancellation)
    {
        try
        {
            return await UploadAsync();
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            await container.CreateIfNotExistsAsync(cancellationToken: cancellation);
            return await UploadAsync();
        }

        async Task<ETag> UploadAsync() =>
            (await container.GetBlobClient(name).UploadAsync(new BinaryData(content), options, cancellation)).Value.ETag;
    }

    /// <param name="version">The ETag of the blob to replace, or null to add one.</param>
    /// <returns>The new ETag, or null if the stored blob is not the one expected.</returns>
    public async Task<ETag?> TryWriteAsync(
        string name, ReadOnlyMemory<byte> content, ETag? version, IDictionary<string, string>? metadata, CancellationToken cancellation)
    {
        try
        {
            var conditions = version is null ? new BlobRequestConditions { IfNoneMatch = ETag.All } : new() { IfMatch = version };
            return await WriteAsync(name, content, new() { Conditions = conditions, Metadata = metadata }, cancellation);
        }
        catch (RequestFailedException error) when (error.Status is 409 or 412 || error.ErrorCode == BlobErrorCode.BlobNotFound)
        {
            return null;
        }
    }

    public Task DeleteAsync(string name, CancellationToken cancellation) =>
        container.GetBlobClient(name).DeleteIfExistsAsync(cancellationToken: cancellation);

    /// <summary>One call's worth of blobs, with their metadata.</summary>
    public async Task<Slice<BlobItem>> ListAsync(string prefix, string? marker, int limit, CancellationToken cancellation)
    {
        try
        {
            var blobs = container.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix, Traits = BlobTraits.Metadata }, cancellation);
            var page = await blobs.AsPages(marker, limit).FirstAsync(cancellation);
            return new(page.Values, string.IsNullOrEmpty(page.ContinuationToken) ? null : page.ContinuationToken);
        }
        catch (RequestFailedException error) when (IsMissing(error))
        {
            return new([], null);
        }
    }

    private static bool IsMissing(RequestFailedException error) =>
        error.ErrorCode == BlobErrorCode.BlobNotFound || error.ErrorCode == BlobErrorCode.ContainerNotFound;
}
