using IdkS.Service.Incidents;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Notices;

/// <summary>When notices become a post, and when a post is tried again.</summary>
internal static class Schedule
{
    /// <summary>A post that fails at this age is given up.</summary>
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(3);

    // Just under two ticks of the Function app's timer, so that a receiver that recovers is served within a minute.
    private const double LongestBackoff = 50;
    private const double LongestHold = 3600;

    /// <summary>
    /// Notices gather until a lull, which must be longer the more of them there are, since a fleet's fault is committed bit by bit.
    /// Each undelivered post doubles the time to the next, so a long outage leaves few posts, and a refused post only delays others.
    /// </summary>
    public static DateTime GatherUntil(IReadOnlyList<Notice> waiting, IReadOnlyList<Post> pending, TimeSpan longestGathering)
    {
        var lull = waiting.Max(notice => notice.QueuedAt).AddSeconds(2 + (0.2 * waiting.Count));
        var deadline = waiting.Min(notice => notice.QueuedAt) + longestGathering;
        var hold = Math.Min(5 * Math.Pow(2, pending.Count), LongestHold);
        return pending.Select(post => post.CreatedAt.AddSeconds(hold)).Append(lull < deadline ? lull : deadline).Max();
    }

    public static Post AfterFailure(Post post, TimeSpan retryAfter, DateTime now) => post with
    {
        Failures = post.Failures + 1,
        DueAt = now.AddSeconds(Math.Min(Math.Pow(2, post.Failures + 1), LongestBackoff)),
        QuietUntil = now.AddSeconds(Math.Clamp(retryAfter.TotalSeconds, 0, LongestHold)),
    };
}
