using System.Diagnostics;
using System.Threading.Channels;
using IdkS.Telemetry;

namespace IdkS.Cli.Sending;

/// <summary>
/// Moves readings from a source to a sender. What gathers during one send goes in the next, so a file makes large
/// batches, and a reading from a slow pipe waits for no other.
/// </summary>
internal static class Replay
{
    private const int MostWaiting = 5000;

    /// <param name="rate">The most readings in a second, or null for no limit.</param>
    public static async Task RunAsync(IAsyncEnumerable<Reading> source, ISender sender, double? rate, CancellationToken cancellation)
    {
        var waiting = Channel.CreateBounded<Reading>(MostWaiting);
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var stopReading = finished.Token;
        var reading = Task.Run(() => FillAsync(waiting.Writer, source, rate, stopReading), CancellationToken.None);
        try
        {
            while (await waiting.Reader.WaitToReadAsync(cancellation))
            {
                var batch = new List<Reading>();
                while (batch.Count < MostWaiting && waiting.Reader.TryRead(out var next))
                {
                    batch.Add(next);
                }

                await sender.SendAsync(batch, cancellation);
            }

            // A bad row is reported here, once every row before it has been sent.
            await reading;
        }
        finally
        {
            // After a failed send the reader is not awaited: it may be blocked on standard input.
            await finished.CancelAsync();
        }
    }

    private static async Task FillAsync(
        ChannelWriter<Reading> waiting,
        IAsyncEnumerable<Reading> source,
        double? rate,
        CancellationToken cancellation)
    {
        const double CatchUpSeconds = 0.1;
        var (clock, due) = (Stopwatch.StartNew(), 0.0);
        try
        {
            await foreach (var reading in source.WithCancellation(cancellation))
            {
                if (rate is { } perSecond)
                {
                    // Timers are coarse, so a little lateness is made up. A long stall is not: that would be a burst.
                    var now = clock.Elapsed.TotalSeconds;
                    await Task.Delay(TimeSpan.FromSeconds(Math.Max(0, due - now)), cancellation);
                    due = Math.Max(due, now - CatchUpSeconds) + (1 / perSecond);
                }

                await waiting.WriteAsync(reading, cancellation);
            }
        }
        finally
        {
            waiting.Complete();
        }
    }
}
