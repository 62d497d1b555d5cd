using Azure;
using Azure.Data.Tables;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage.Notices;

/// <summary>
/// Posts that are not delivered yet. A post's content is in its row, or in a blob that is written before it, so a post is whole.
/// </summary>
internal sealed class PostStore(StorageLayout storage)
{
    /// <summary>With room to spare in a row's 1 MiB.</summary>
    private const int LargestInRow = 10 * RowBytes.PerColumn;

    /// <returns>The post as it is stored.</returns>
    public async Task<Post> AddAsync(Receiver receiver, Post post, Post.Content content, CancellationToken cancellation)
    {
        var bytes = StoredJson.WriteBytes(content);
        post = post with { HasBlob = bytes.Length > LargestInRow };
        if (post.HasBlob)
        {
            await storage.Blobs.WriteAsync(BlobOf(receiver, post), bytes, new(), cancellation);
        }

        await storage.Notices.UpsertAsync([RowBytes.Write(ToRow(receiver, post), post.HasBlob ? [] : bytes)], cancellation);
        return post;
    }

    public async Task<List<Post>> ListAsync(Receiver receiver, CancellationToken cancellation) =>
        (await storage.Notices.ReadAllAsync($"PartitionKey eq '{PartitionOf(receiver)}'", [StoredJson.Column], cancellation))
            .ConvertAll(StoredJson.Read<Post>);

    public async Task<Post.Content?> FindContentAsync(Receiver receiver, Post post, CancellationToken cancellation)
    {
        var bytes = post.HasBlob
            ? (await storage.Blobs.ReadAsync(BlobOf(receiver, post), cancellation))?.Content.ToArray()
            : await storage.Notices.FindAsync(PartitionOf(receiver), post.Id, cancellation) is { } row ? RowBytes.Read(row) : null;
        return bytes is null ? null : StoredJson.Read<Post.Content>(bytes);
    }

    /// <summary>Keeps the content, and does not bring back a post that has been deleted.</summary>
    public Task UpdateAsync(Receiver receiver, Post post, CancellationToken cancellation) =>
        storage.Notices.TryWriteAsync(ToRow(receiver, post), ETag.All, TableUpdateMode.Merge, cancellation);

    public async Task DeleteAsync(Receiver receiver, Post post, CancellationToken cancellation)
    {
        await (post.HasBlob ? storage.Blobs.DeleteAsync(BlobOf(receiver, post), cancellation) : Task.CompletedTask);
        await storage.Notices.DeleteAsync(PartitionOf(receiver), [post.Id], cancellation);
    }

    private static string PartitionOf(Receiver receiver) => $"posts{receiver.Key}";

    private static string BlobOf(Receiver receiver, Post post) => $"{PartitionOf(receiver)}/{post.Id}";

    private static TableEntity ToRow(Receiver receiver, Post post) => StoredJson.RowOf(PartitionOf(receiver), post.Id, post);
}
