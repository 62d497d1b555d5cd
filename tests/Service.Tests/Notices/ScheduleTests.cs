using IdkS.Service.Incidents;
using IdkS.Service.Notices;
using IdkS.Service.Storage.Formats;

namespace IdkS.Service.Tests.Notices;

/// <summary>Plays a dispatcher that runs each second, as in <c>idks serve</c>.</summary>
public sealed class ScheduleTests
{
    private static readonly DateTime Start = DateTime.UnixEpoch;

    [Theory]
    [InlineData(1, 1, 0, 1, 3)]
    [InlineData(1000, 1, 0.03, 2, 20)]
    [InlineData(10, 100, 5, 2, 20)]
    public void A_fault_committed_in_many_batches_makes_few_posts_and_none_waits_long(
        int batches, int streams, double secondsApart, int posts, double longestWait)
    {
        var times = Enumerable.Range(0, batches).SelectMany(batch => Enumerable.Repeat(batch * secondsApart, streams));

        var waits = Play(times, seconds: 100, isTaken: true);

        Assert.Equal((posts, longestWait), (waits.Count, Math.Floor(waits.Max())));
    }

    [Fact]
    public void An_outage_with_an_episode_each_minute_soon_leaves_one_post_an_hour()
    {
        var waits = Play(Enumerable.Range(0, 240).Select(minute => minute * 60.0), seconds: 4 * 3600, isTaken: false);

        Assert.InRange(waits.Count, 10, 13);
        Assert.InRange(waits[^1], 3540, 3600);
    }

    [Fact]
    public void No_receiver_can_ask_for_more_than_an_hour_of_quiet() =>
        Assert.Equal(Start.AddHours(1), Schedule.AfterFailure(new("id", "json", 1, Start), TimeSpan.MaxValue, Start).QuietUntil);

    /// <returns>For each post, how many seconds its first notice waited.</returns>
    private static List<double> Play(IEnumerable<double> times, int seconds, bool isTaken)
    {
        var coming = new Queue<Notice>(times.Select(time => new Notice("stream", "episode", 1, Start.AddSeconds(time))));
        var (waiting, pending, waits) = (new List<Notice>(), new List<Post>(), new List<double>());
        foreach (var now in Enumerable.Range(0, seconds).Select(second => Start.AddSeconds(second)))
        {
            while (coming.TryPeek(out var next) && next.QueuedAt <= now)
            {
                waiting.Add(coming.Dequeue());
            }

            if (waiting.Count > 0 && now >= Schedule.GatherUntil(waiting, pending, TimeSpan.FromSeconds(20)))
            {
                waits.Add((now - waiting[0].QueuedAt).TotalSeconds);
                pending.AddRange(isTaken ? [] : [new("id", "json", waiting.Count, now)]);
                waiting.Clear();
            }
        }

        return waits;
    }
}
