using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Sorts samples by time on disk, however the file was sorted: it writes them in sorted runs, and merges those.</summary>
internal sealed class SampleSpool : IDisposable
{
    private const int SamplesPerRun = 4096;

    /// <summary>Of each run that the merge has reached, this many are in memory.</summary>
    private const int SamplesPerBlock = 128;

    private readonly FileStream _file = Scratch.Create();
    private readonly List<Sample> _unsorted = [];
    private readonly PriorityQueue<IEnumerator<Sample>, (DateTime, long)> _runs = new();

    public void Add(Sample? sample)
    {
        if (sample is not null)
        {
            _unsorted.Add(sample);
        }

        if (_unsorted.Count == SamplesPerRun)
        {
            WriteRun();
        }
    }

    /// <summary>Empties the spool.</summary>
    public IEnumerable<Sample> Drain()
    {
        WriteRun();
        while (_runs.TryDequeue(out var run, out _))
        {
            if (run.Current is { } sample)
            {
                yield return sample;
            }

            if (run.MoveNext())
            {
                _runs.Enqueue(run, OrderOf(run.Current));
            }
        }

        _file.Position = 0;
    }

    public void Dispose() => _file.Dispose();

    private static (DateTime, long) OrderOf(Sample sample) => (sample.Time, sample.Position.Sequence);

    private void WriteRun()
    {
        if (_unsorted.Count == 0)
        {
            return;
        }

        var (sorted, blocks) = (_unsorted.ToArray(), new List<(long, int)>());
        Array.Sort(Array.ConvertAll(sorted, OrderOf), sorted);
        foreach (var (_, bytes) in sorted.Chunk(SamplesPerBlock).SelectMany(FleetFormat.Write))
        {
            blocks.Add((_file.Position, bytes.Length));
            _file.Write(bytes);
        }

        // It is not started, so nothing of it is read before its time.
        _runs.Enqueue(Read(blocks), OrderOf(sorted[0]));
        _unsorted.Clear();
    }

    private IEnumerator<Sample> Read(List<(long Offset, int Length)> blocks)
    {
        foreach (var (offset, length) in blocks)
        {
            var bytes = new byte[length];
            _file.Position = offset;
            _file.ReadExactly(bytes);
            foreach (var sample in FleetFormat.ReadDigest(bytes))
            {
                yield return sample;
            }
        }
    }
}
