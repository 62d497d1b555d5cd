using System.Runtime.InteropServices;
using IdkS.Peers;
using IdkS.Service.Streams.Samples;

namespace IdkS.Service.Groups;

/// <summary>A group with its samples that are still to be compared. It cuts them into rounds, and knows when a round is complete.</summary>
/// <remarks>
/// A round begins at the earliest sample, and lasts a little less than the group's interval. So it soon begins between the reports of
/// devices that keep one clock, and takes nearly all of those that do not. What a round holds depends on the samples alone. Only when it
/// is compared depends on the hub.
/// </remarks>
internal sealed class Rounds
{
    private const double ShareOfInterval = 0.9;

    /// <summary>In seconds. Clocks and networks differ by this much, however fast the devices report.</summary>
    private const double LeastSlack = 30;

    /// <summary>The rest may have died.</summary>
    private const double Quorum = 0.75;

    public Group Group { get; } = new();

    public List<Sample> Waiting { get; } = [];

    private double Slack => Math.Max(LeastSlack, 2 * Group.Interval);

    public void Add(Sample sample)
    {
        if (sample.Second > Group.Join(sample.Stream).LastSecond)
        {
            Waiting.Add(sample);
        }
    }

    /// <summary>Hands out each complete round. It must be compared before the next is asked for.</summary>
    /// <param name="heardUntil">All that the hub took for this group until then has been added.</param>
    public IEnumerable<List<Sample>> TakeComplete(DateTime heardUntil)
    {
        Tidy();
        var start = 0;
        while (start < Waiting.Count)
        {
            var until = Waiting[start].Second + Math.Max(1, ShareOfInterval * Group.Interval);
            var end = Waiting.FindIndex(start, sample => sample.Second >= until) is >= 0 and var next ? next : Waiting.Count;
            if (!HasTimedOut(start, end, heardUntil) && !HasGroupMovedOn(start, end, heardUntil))
            {
                break;
            }

            yield return Waiting[start..end];
            start = end;
        }

        Waiting.RemoveRange(0, start);
    }

    private static int InOrder(Sample a, Sample b) =>
        a.Second != b.Second ? a.Second.CompareTo(b.Second)
        : string.CompareOrdinal(a.Stream, b.Stream) is not 0 and var order ? order
        : (a.Reading, a.Position.Sequence).CompareTo((b.Reading, b.Position.Sequence));

    /// <summary>Sorts the samples, and drops repeats and those of streams that have left.</summary>
    private void Tidy()
    {
        Waiting.RemoveAll(sample => Group.Find(sample.Stream) is null);
        Waiting.Sort(InOrder);
        var kept = 0;
        foreach (var sample in CollectionsMarshal.AsSpan(Waiting))
        {
            if (kept == 0 || InOrder(Waiting[kept - 1], sample) != 0 || !Waiting[kept - 1].Values.SequenceEqual(sample.Values))
            {
                Waiting[kept++] = sample;
            }
        }

        Waiting.RemoveRange(kept, Waiting.Count - kept);
    }

    private bool HasTimedOut(int start, int end, DateTime heardUntil)
    {
        var lastArrival = DateTime.MinValue;
        foreach (var sample in CollectionsMarshal.AsSpan(Waiting)[start..end])
        {
            lastArrival = sample.Position.EnqueuedAt > lastArrival ? sample.Position.EnqueuedAt : lastArrival;
        }

        return (heardUntil - lastArrival).TotalSeconds > 2 * Slack;
    }

    /// <summary>
    /// Whether most members have been heard with later samples. That ends the rounds of a recording, which comes in a burst.
    /// </summary>
    private bool HasGroupMovedOn(int start, int end, DateTime heardUntil)
    {
        var (later, past) = (Waiting[start].Second + Slack, new HashSet<string>(Group.Attendance));
        var needed = Math.Max(1, Quorum * Group.Attendance);
        for (var index = end; index < Waiting.Count && past.Count < needed; index++)
        {
            if (Waiting[index] is var sample && sample.Second >= later && sample.Position.EnqueuedAt <= heardUntil)
            {
                past.Add(sample.Stream);
            }
        }

        return past.Count >= needed;
    }
}
