using System.Diagnostics;
using System.Threading.Channels;

namespace IdkS.Cli.Scoring;

/// <summary>
/// Reads on a thread of its own, and hands out what has gathered. So a file comes in large batches, and a slow pipe at once.
/// </summary>
internal static class ReadAhead
{
    private const int MostWaiting = 1 << 13;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1), LongestBetweenBreaks = TimeSpan.FromSeconds(30);

    public static IEnumerable<T> Of<T>(IEnumerable<T> items) => Batches(items, isPipe: false).SelectMany(batch => batch);

    /// <param name="isPipe">A pipe may never end. So it breaks off with an empty batch whenever it pauses, and now and then anyway.</param>
    public static IEnumerable<List<T>> Batches<T>(IEnumerable<T> items, bool isPipe)
    {
        var waiting = Channel.CreateBounded<T>(new BoundedChannelOptions(MostWaiting) { SingleReader = true, SingleWriter = true });
        var reading =
            Task.Factory.StartNew(() => Fill(waiting.Writer, items), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        // One list serves every batch. A large one that is dropped would keep its items until a full collection.
        var batch = new List<T>(MostWaiting);
        try
        {
            for (var sinceBreak = Stopwatch.StartNew(); ;)
            {
                var hasMore = waiting.Reader.WaitToReadAsync().AsTask();
                if (isPipe && (sinceBreak.Elapsed > LongestBetweenBreaks || !hasMore.Wait(Pause)))
                {
                    yield return [];
                    sinceBreak.Restart();
                }

                if (!hasMore.GetAwaiter().GetResult())
                {
                    break;
                }

                batch.Clear();
                for (var left = waiting.Reader.Count; left > 0 && waiting.Reader.TryRead(out var item); left--)
                {
                    batch.Add(item);
                }

                yield return batch;
            }

            // A bad row is reported here, once every row before it has been handed out.
            reading.GetAwaiter().GetResult();
        }
        finally
        {
            // The file must not be closed under its reader. But one of a pipe may be blocked for ever.
            waiting.Writer.TryComplete();
            Task.WaitAny([reading], isPipe ? TimeSpan.Zero : Timeout.InfiniteTimeSpan);
        }
    }

    private static void Fill<T>(ChannelWriter<T> waiting, IEnumerable<T> items)
    {
        try
        {
            foreach (var item in items)
            {
                while (!waiting.TryWrite(item))
                {
                    if (!waiting.WaitToWriteAsync().AsTask().GetAwaiter().GetResult())
                    {
                        return;
                    }
                }
            }
        }
        finally
        {
            waiting.TryComplete();
        }
    }
}
