using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IdkS.Service.Incidents;
using IdkS.Service.Settings;
using IdkS.Service.Storage.Account;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Storage.Notices;
using IdkS.Service.Streams.Findings;

namespace IdkS.Service.Notices;

/// <summary>Gathers a receiver's waiting notices into one stored post.</summary>
internal sealed class PostComposer(NoticeStore notices, PostStore posts, NewsFinder finder, DashboardAddress dashboard)
{
    /// <summary>Only one incident's episodes can make a post larger.</summary>
    public const int UsualBodyBytes = 256_000;

    /// <param name="pending">The posts that are not delivered yet.</param>
    /// <returns>Null if nothing is ready to be posted.</returns>
    public async Task<Post?> ComposeAsync(
        Receiver receiver, IReadOnlyList<Post> pending, DateTime now, TimeSpan longestGathering, CancellationToken cancellation)
    {
        var (waiting, more) = await notices.ListAsync(receiver, RowTable.PageSize, cancellation);
        if (waiting.Count == 0 || (more is null && now < Schedule.GatherUntil(waiting, pending, longestGathering)))
        {
            return null;
        }

        // Retention may have taken a subject while no webhook was served.
        var found = await finder.FindAsync(receiver.Settings, waiting, cancellation);
        await notices.DeleteAsync(receiver, waiting.Where(notice => !found.ContainsKey(notice)), cancellation);

        // Halved until it fits. The rest waits for the next post.
        for (Notice[] taken = [.. waiting.Where(found.ContainsKey)]; taken is not []; taken = taken[..(taken.Length / 2)])
        {
            var (post, content) = Write(receiver, taken, News.Of(taken.Select(notice => found[notice])), now);
            if (content.Body.Length <= UsualBodyBytes || taken.Length == 1)
            {
                return await posts.AddAsync(receiver, post, content, cancellation);
            }
        }

        return null;
    }

    /// <summary>Stores two or more posts of a usual size in place of one, for a receiver that could not take it.</summary>
    /// <returns>False if it tells of only one thing.</returns>
    public async Task<bool> TrySplitAsync(Receiver receiver, Post whole, Post.Content content, CancellationToken cancellation)
    {
        var found = await finder.FindAsync(receiver.Settings, content.Notices, cancellation);
        var news = News.Of(content.Notices.Where(found.ContainsKey).Select(notice => found[notice]));
        var most = Math.Max(news.Incidents.Count, news.Episodes.Count);
        var parts = Math.Min(most, 2 + (content.Body.Length / (UsualBodyBytes * 3 / 4)));
        for (var part = 0; part < parts && parts > 1; part++)
        {
            T[] ShareOf<T>(IReadOnlyList<T> items) => [.. items.Take((items.Count * part / parts)..(items.Count * (part + 1) / parts))];
            var share = new News(ShareOf(news.Incidents), ShareOf(news.Episodes));
            Notice[] standFor =
            [
                .. share.Incidents.Select(
                    incident => new Notice(incident.Streams[0], incident.Id, incident.Severity, whole.CreatedAt, Change.Opened)),
                .. share.Episodes.Select(episode => new Notice(episode.Stream, episode.Id, episode.Severity, whole.CreatedAt)),
            ];
            var (post, body) = Write(receiver, standFor, share, whole.CreatedAt);
            await posts.AddAsync(receiver, post with { IsPart = true }, body, cancellation);
        }

        return parts > 1;
    }

    /// <summary>A body that tells of nothing, by which a person can see that notices arrive.</summary>
    public byte[] TestBody(Receiver receiver) => BodyOf(receiver, new([], []));

    /// <summary>The same news has the same id, also when a commit is published a second time after a crash.</summary>
    private static string IdOf(Post.Content content)
    {
        var keys = Encoding.UTF8.GetBytes(string.Concat(content.Notices.Select(NoticeStore.KeyOf)));
        return $"msg_{Convert.ToHexStringLower(SHA256.HashData([.. keys, .. content.Body]), 0, 16)}";
    }

    private (Post, Post.Content) Write(Receiver receiver, Notice[] taken, News news, DateTime createdAt)
    {
        var content = new Post.Content(taken, BodyOf(receiver, news));
        var episodes = news.Episodes.Count > 0 ? news.Episodes.Count : news.Incidents.Sum(incident => incident.EpisodeCount);
        return (new(IdOf(content), receiver.Settings.Format, episodes, createdAt), content);
    }

    private byte[] BodyOf(Receiver receiver, News news) => receiver.Settings.Format switch
    {
        WebhookSettings.Teams => JsonSerializer.SerializeToUtf8Bytes(TeamsMessage.Of(Digest.Of(news.Incidents, dashboard.For(receiver)))),
        WebhookSettings.Slack => JsonSerializer.SerializeToUtf8Bytes(SlackMessage.Of(Digest.Of(news.Incidents, dashboard.For(receiver)))),
        _ => JsonSerializer.SerializeToUtf8Bytes(new { news.Episodes, news.Incidents }, PublicJson.Options),
    };
}
