using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using IdkS.Peers;
using IdkS.Service.Streams.Samples;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Sorts a file's samples by time, however the file was sorted.</summary>
internal sealed class SampleSpool : SortedRuns<Sample>
{
    private readonly ConcurrentDictionary<Source, int> _numbers = [];
    private readonly ConcurrentDictionary<int, Source> _sources = [];
    private int _count;

    protected override (long, long, long) KeyOf(Sample item) => (item.Time.Ticks, item.Position.Sequence, 0);

    protected override void Write(BinaryWriter writer, Sample item)
    {
        var source = _numbers.GetOrAdd(new(item.Stream, item.Features, item.Device), Number, this);

        // A wide stream often sends few of its features at a time, so a gap takes one byte.
        writer.Write(MemoryMarshal.AsBytes<long>([source, item.Time.Ticks, item.Position.Sequence, item.Reading]));
        foreach (var value in item.Values)
        {
            writer.Write(double.IsNaN(value));
            writer.Write(double.IsNaN(value) ? [] : MemoryMarshal.AsBytes([value]));
        }
    }

    protected override Sample Read(BinaryReader reader)
    {
        var (stream, features, device) = _sources[(int)reader.ReadInt64()];
        var (time, row, reading) = (new DateTime(reader.ReadInt64(), DateTimeKind.Utc), reader.ReadInt64(), reader.ReadInt64());
        var values = new double[features.Names.Length];
        foreach (ref var value in values.AsSpan())
        {
            value = reader.ReadBoolean() ? double.NaN : reader.ReadDouble();
        }

        return new(stream, features, values, time, new(Hub: "", Partition: "", row, time), reading, device, IsHistory: false);
    }

    private static int Number(Source source, SampleSpool spool)
    {
        var number = Interlocked.Increment(ref spool._count);
        spool._sources[number] = source;
        return number;
    }

    private readonly record struct Source(string Stream, FeatureSet Features, string? Device);
}
