using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry;
using IdkS.Telemetry.Files;
using Microsoft.Win32.SafeHandles;

namespace IdkS.Cli.Scoring;

/// <summary>Keeps each stream's samples on disk, and gives them back merged by time, however the file was sorted.</summary>
internal sealed class SampleSpool : IDisposable
{
    /// <summary>Each stream has this many in memory.</summary>
    private const int SamplesPerBlock = 32;

    private readonly List<Lane> _lanes = [];
    private readonly FileStream _file = Scratch.Create();
    private readonly SafeFileHandle _handle;
    private long _length;

    public SampleSpool() => _handle = _file.SafeFileHandle;

    public Lane AddLane()
    {
        _lanes.Add(new(this));
        return _lanes[^1];
    }

    /// <summary>Empties the spool.</summary>
    public IEnumerable<Sample> Drain()
    {
        var next = new PriorityQueue<IEnumerator<Sample>, DateTime>();
        foreach (var samples in _lanes.Select(lane => lane.Drain().GetEnumerator()).Where(samples => samples.MoveNext()))
        {
            next.Enqueue(samples, samples.Current.Time);
        }

        while (next.TryDequeue(out var samples, out _))
        {
            yield return samples.Current;
            if (samples.MoveNext())
            {
                next.Enqueue(samples, samples.Current.Time);
            }
        }

        _length = 0;
    }

    public void Dispose() => _file.Dispose();

    /// <summary>One stream's samples. Lanes can be filled on different threads.</summary>
    internal sealed class Lane(SampleSpool spool)
    {
        private readonly Sampler _sampler = new();
        private readonly Queue<(long Offset, int Length)> _blocks = [];

        public void Add(in Reading reading, EventPosition position, Detector detector, long number)
        {
            _sampler.Add(reading, position, detector, number, isHistory: false);

            // The last sample may get more values yet.
            if (_sampler.Samples.Count > SamplesPerBlock)
            {
                foreach (var (_, bytes) in FleetFormat.Write(_sampler.Samples.Take(SamplesPerBlock)))
                {
                    var offset = Interlocked.Add(ref spool._length, bytes.Length) - bytes.Length;
                    RandomAccess.Write(spool._handle, bytes, offset);
                    _blocks.Enqueue((offset, bytes.Length));
                }

                _sampler.Samples.RemoveRange(0, SamplesPerBlock);
            }
        }

        public IEnumerable<Sample> Drain()
        {
            while (_blocks.TryDequeue(out var block))
            {
                var bytes = new byte[block.Length];
                RandomAccess.Read(spool._handle, bytes, block.Offset);
                foreach (var sample in FleetFormat.ReadDigest(bytes))
                {
                    yield return sample;
                }
            }

            foreach (var sample in _sampler.Samples)
            {
                yield return sample;
            }

            _sampler.Samples.Clear();
        }
    }
}
