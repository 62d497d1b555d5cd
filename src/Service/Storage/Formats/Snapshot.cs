using Azure;
using Azure.Data.Tables;
using Azure.Storage.Blobs.Models;

namespace IdkS.Service.Storage.Formats;

/// <summary>What a stream's blob holds, read from the blob itself or from its copy in a row.</summary>
/// <param name="Version">The blob's ETag.</param>
internal sealed record Snapshot(ReadOnlyMemory<byte> Content, ETag Version, DateTimeOffset SavedAt = default)
{
    /// <summary>In a copy, and in a head that has one: the ETag of the blob that was copied.</summary>
    public const string CopyColumn = "CopyOf";

    public static Snapshot Of(BlobDownloadResult blob) => new(blob.Content, blob.Details.ETag, blob.Details.LastModified);

    /// <returns>Null unless it is the copy that the head names.</returns>
    public static Snapshot? Of(TableEntity? copy, TableEntity head) =>
        copy?[CopyColumn] is string version && version.Equals(head[CopyColumn]) ? new(RowBytes.Read(copy), new(version)) : null;

    public static TableEntity CopyOf(string stream, byte[] content, ETag version)
    {
        var row = Head.Empty(stream);
        row[CopyColumn] = version.ToString("H");
        return RowBytes.Write(row, content);
    }
}
