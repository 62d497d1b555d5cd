using System.Text;
using Azure;
using Azure.Data.Tables;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Storage.Notices;

/// <summary>Posts that are not delivered yet. One row holds a post and its content, so that a post is made whole or not at all.</summary>
internal sealed class PostStore(StorageLayout storage)
{
    private const string Partition = "posts";

    /// <summary>With room to spare in a row's 1 MiB.</summary>
    public static bool Fits(Post.Content content) => StoredJson.Write(content).Length <= 10 * RowBytes.PerColumn;

    public Task AddAsync(Post post, Post.Content content, CancellationToken cancellation) =>
        storage.Notices.UpsertAsync([RowBytes.Write(ToRow(post), Encoding.ASCII.GetBytes(StoredJson.Write(content)))], cancellation);

    public async Task<List<Post>> ListAsync(CancellationToken cancellation) =>
        (await storage.Notices.ReadAllAsync($"PartitionKey eq '{Partition}'", [StoredJson.Column], cancellation))
            .ConvertAll(StoredJson.Read<Post>);

    public async Task<Post.Content?> FindContentAsync(Post post, CancellationToken cancellation) =>
        await storage.Notices.FindAsync(Partition, post.Id, cancellation) is { } row
            ? StoredJson.Read<Post.Content>(RowBytes.Read(row))
            : null;

    /// <summary>Keeps the content, and does not bring back a post that has been deleted.</summary>
    public Task UpdateAsync(Post post, CancellationToken cancellation) =>
        storage.Notices.TryWriteAsync(ToRow(post), ETag.All, TableUpdateMode.Merge, cancellation);

    public Task DeleteAsync(Post post, CancellationToken cancellation) => storage.Notices.DeleteAsync(Partition, [post.Id], cancellation);

    private static TableEntity ToRow(Post post) => StoredJson.RowOf(Partition, post.Id, post);
}
