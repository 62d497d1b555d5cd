using System.Diagnostics;

namespace IdkS.Cli.Scoring;

/// <summary>Fills the next batch on a thread of its own, while the last one is being used.</summary>
/// <param name="isPipe">A pipe may never end. So it breaks off with an empty batch whenever it pauses, and now and then anyway.</param>
internal sealed class ReadAhead<T>(IEnumerable<T> items, bool isPipe = false)
{
    public const int LeastSize = 4096;

    private readonly TimeSpan _pause = TimeSpan.FromSeconds(1), _longestBetweenBreaks = TimeSpan.FromSeconds(30);
    private readonly object _gate = new();
    private List<T> _filling = [];
    private bool _hasEnded;

    /// <summary>How many items make a batch. It may change between batches.</summary>
    public int Size { get; set; } = LeastSize;

    /// <summary>Each batch is good until the next is asked for.</summary>
    public IEnumerable<List<T>> Batches()
    {
        var reading = Task.Factory.StartNew(Fill, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            var (batch, sinceBreak, isLast) = (new List<T>(), Stopwatch.StartNew(), false);
            while (!isLast)
            {
                // Two lists serve every batch. A large one that is dropped would keep its items until a full collection.
                batch.Clear();
                bool isBreak;
                lock (_gate)
                {
                    isBreak = !WaitUntilFull(sinceBreak);
                    (batch, _filling, isLast) = (_filling, batch, _hasEnded);
                    Monitor.Pulse(_gate);
                }

                if (batch.Count > 0)
                {
                    yield return batch;
                }

                if (isBreak)
                {
                    yield return [];
                    sinceBreak.Restart();
                }
            }

            // A bad row is reported here, once every row before it has been handed out.
            reading.GetAwaiter().GetResult();
        }
        finally
        {
            // The file must not be closed under its reader. But one of a pipe may be blocked for ever.
            End();
            Task.WaitAny([reading], isPipe ? TimeSpan.Zero : Timeout.InfiniteTimeSpan);
        }
    }

    /// <returns>False if it is time for a break instead.</returns>
    private bool WaitUntilFull(Stopwatch sinceBreak)
    {
        // The reader may be waiting with a batch that was full at a smaller size.
        Monitor.Pulse(_gate);
        for (var (seen, sinceItem) = (0, Stopwatch.StartNew()); ; Monitor.Wait(_gate, isPipe ? _pause / 10 : Timeout.InfiniteTimeSpan))
        {
            if (_filling.Count != seen)
            {
                seen = _filling.Count;
                sinceItem.Restart();
            }

            var isBreak = isPipe && (sinceItem.Elapsed > _pause || sinceBreak.Elapsed > _longestBetweenBreaks);
            if (isBreak || seen >= Size || _hasEnded)
            {
                return !isBreak;
            }
        }
    }

    private void Fill()
    {
        try
        {
            foreach (var item in items.TakeWhile(_ => !_hasEnded))
            {
                lock (_gate)
                {
                    for (_filling.Add(item); _filling.Count >= Size && !_hasEnded; Monitor.Wait(_gate))
                    {
                        Monitor.Pulse(_gate);
                    }
                }
            }
        }
        finally
        {
            End();
        }
    }

    private void End()
    {
        lock (_gate)
        {
            _hasEnded = true;
            Monitor.Pulse(_gate);
        }
    }
}
