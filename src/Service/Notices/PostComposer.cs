using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Findings;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Notices;

/// <summary>Gathers waiting notices into one stored post, with each episode as it is now.</summary>
internal sealed class PostComposer(
    NoticeStore notices, PostStore posts, EpisodeStore episodes, DashboardAddress dashboard, ServiceSettings settings)
{
    private const int MostBodyBytes = 256_000;

    /// <param name="pending">The posts that are not delivered yet.</param>
    /// <returns>Null if nothing is ready to be posted.</returns>
    public async Task<Post?> ComposeAsync(
        IReadOnlyList<Post> pending, DateTime now, TimeSpan longestGathering, CancellationToken cancellation)
    {
        var (waiting, more) = await notices.ListAsync(RowTable.PageSize, cancellation);
        if (waiting.Count == 0 || (more is null && now < Schedule.GatherUntil(waiting, pending, longestGathering)))
        {
            return null;
        }

        // Retention may have taken an episode while no webhook was served.
        var found = await FindEpisodesAsync(waiting, cancellation);
        await notices.DeleteAsync(waiting.Where(notice => !found.ContainsKey(notice.Episode)), cancellation);

        // Halved until it fits. The rest waits for the next post.
        Notice[] live = [.. waiting.Where(notice => found.ContainsKey(notice.Episode))];
        for (var taken = live; taken is not []; taken = taken[..(taken.Length / 2)])
        {
            var (post, content) = Write(taken, found, now);
            if (content.Body.Length <= MostBodyBytes && PostStore.Fits(content))
            {
                await posts.AddAsync(post, content, cancellation);
                return post;
            }
        }

        return null;
    }

    /// <summary>Stores two posts with half the episodes each, for a receiver that found one too large.</summary>
    public async Task SplitAsync(Post whole, Post.Content content, CancellationToken cancellation)
    {
        var found = await FindEpisodesAsync(content.Notices, cancellation);
        var byEpisode = content.Notices.Where(notice => found.ContainsKey(notice.Episode)).GroupBy(notice => notice.Episode);
        foreach (var half in byEpisode.Chunk((whole.Episodes + 1) / 2))
        {
            var (post, part) = Write([.. half.SelectMany(notices => notices)], found, whole.CreatedAt);
            await posts.AddAsync(post, part, cancellation);
        }
    }

    /// <summary>A body that tells of no episode, by which a person can see that notices arrive.</summary>
    public byte[] TestBody() => BodyOf([]);

    /// <summary>The same news has the same id, also when a commit is published a second time after a crash.</summary>
    private static string IdOf(Post.Content content)
    {
        var keys = Encoding.UTF8.GetBytes(string.Concat(content.Notices.Select(NoticeStore.KeyOf)));
        return $"msg_{Convert.ToHexStringLower(SHA256.HashData([.. keys, .. content.Body]), 0, 16)}";
    }

    private (Post, Post.Content) Write(Notice[] taken, IReadOnlyDictionary<string, EpisodeRecord> found, DateTime createdAt)
    {
        EpisodeRecord[] told = [.. taken.Select(notice => found[notice.Episode]).Distinct()];
        var content = new Post.Content(taken, BodyOf(told));
        return (new(IdOf(content), settings.Webhook.Format, told.Length, createdAt), content);
    }

    private byte[] BodyOf(EpisodeRecord[] told) => settings.Webhook.Format switch
    {
        WebhookSettings.Teams => JsonSerializer.SerializeToUtf8Bytes(TeamsMessage.Of(Digest.Of(told, dashboard.Find()))),
        WebhookSettings.Slack => JsonSerializer.SerializeToUtf8Bytes(SlackMessage.Of(Digest.Of(told, dashboard.Find()))),
        _ => JsonSerializer.SerializeToUtf8Bytes(new { Episodes = told }, PublicJson.Options),
    };

    private async Task<IReadOnlyDictionary<string, EpisodeRecord>> FindEpisodesAsync(
        IEnumerable<Notice> waiting, CancellationToken cancellation)
    {
        var found = new ConcurrentDictionary<string, EpisodeRecord>();
        var distinct = waiting.DistinctBy(notice => notice.Episode);
        await Parallel.ForEachAsync(distinct, StorageCalls.Concurrently(cancellation), async (notice, token) =>
        {
            if (await episodes.FindAsync(notice.Stream, notice.Episode, token) is { } episode)
            {
                found[notice.Episode] = episode;
            }
        });
        return found;
    }
}
