namespace IdkS.Telemetry.Files;

/// <summary>Sorts any number of items. They wait in a temporary file as sorted runs, and are merged a page of each at a time.</summary>
internal abstract class SortedRuns<T> : IDisposable
{
    private const int PageItems = 128;

    private readonly List<(IEnumerable<T> Items, (long, long, long) First)> _runs = [];
    private readonly Lazy<FileStream> _file = new(Scratch.Create);
    private long _length;

    public int Runs => _runs.Count;

    /// <summary>Moves some items to the file. Several threads may do so at once.</summary>
    public void Park(List<T> items)
    {
        using var page = new MemoryStream();
        using var writer = new BinaryWriter(page);
        var (sorted, pages) = (Sorted(items), new List<(long, int)>());
        for (var first = 0; first < sorted.Length; first += PageItems, page.SetLength(0))
        {
            foreach (var item in sorted.AsSpan(first, Math.Min(PageItems, sorted.Length - first)))
            {
                Write(writer, item);
            }

            var start = Interlocked.Add(ref _length, page.Length) - page.Length;
            pages.Add((start, (int)page.Length));
            RandomAccess.Write(_file.Value.SafeFileHandle, page.GetBuffer().AsSpan(0, (int)page.Length), start);
        }

        items.Clear();
        lock (_runs)
        {
            _runs.AddRange(sorted is [var head, ..] ? [(ReadPages(pages), KeyOf(head))] : []);
        }
    }

    /// <summary>What has been parked so far, from some run on, and some more items, in order.</summary>
    public IEnumerable<T> Merge(List<T> unparked, int firstRun = 0) =>
        Interleave([.. _runs[firstRun..], (Sorted(unparked), (long.MinValue, 0, 0))]);

    public void Clear()
    {
        _runs.Clear();
        _length = 0;
    }

    public void Dispose() => (_file.IsValueCreated ? _file.Value : null)?.Dispose();

    protected abstract (long, long, long) KeyOf(T item);

    protected abstract void Write(BinaryWriter writer, T item);

    protected abstract T Read(BinaryReader reader);

    private IEnumerable<T> Interleave((IEnumerable<T> Items, (long, long, long) First)[] runs)
    {
        // A run is started only when its turn has come, so one that lies far ahead takes no memory.
        PriorityQueue<(IEnumerator<T>, bool), (long, long, long)> heads =
            new(runs.Select(run => ((run.Items.GetEnumerator(), false), run.First)));
        while (heads.TryDequeue(out var head, out _))
        {
            for (var (run, isStarted) = head; ; (run, isStarted) = heads.EnqueueDequeue((run, true), KeyOf(run.Current)))
            {
                if (isStarted)
                {
                    yield return run.Current;
                }

                if (!run.MoveNext())
                {
                    break;
                }
            }
        }
    }

    private T[] Sorted(List<T> items)
    {
        var sorted = items.ToArray();
        Array.Sort(Array.ConvertAll(sorted, KeyOf), sorted);
        return sorted;
    }

    private IEnumerable<T> ReadPages(List<(long Start, int Length)> pages)
    {
        foreach (var (start, length) in pages)
        {
            var bytes = new byte[length];
            RandomAccess.Read(_file.Value.SafeFileHandle, bytes, start);
            for (var reader = new BinaryReader(new MemoryStream(bytes)); reader.BaseStream.Position < length;)
            {
                yield return Read(reader);
            }
        }
    }
}
