using System.Runtime.InteropServices;

namespace IdkS.Telemetry.Files;

/// <summary>Sorts rows by time. Rows of one time keep their order, and a row with no time stays behind the one before it.</summary>
/// <param name="runWeight">The values and tags that memory holds, counting a row's own fields as 16.</param>
internal sealed class TimeOrder(int runWeight = 2_000_000) : SortedRuns<(long Ticks, long Arrival, SourceRow Row)>
{
    private const long NoTime = -1;

    /// <summary>Rows share their lists of names, which the detector is fastest with.</summary>
    private readonly Numbering<string[]> _names = new(EqualityComparer<string[]>.Create(
        (one, other) => one.AsSpan().SequenceEqual(other), names => names.Aggregate(0, HashCode.Combine)));

    private readonly Numbering<Word> _words = new();
    private readonly List<(long, long, SourceRow)> _latest = [];
    private long _ticks;
    private long _weight;
    private long _count;

    public void Add(SourceRow row, DateTimeOffset? time)
    {
        _latest.Add((_ticks = time?.UtcTicks ?? _ticks, _count++, row));
        if ((_weight += 16 + row.Reading.Values.Length + (4 * row.Tags.Length)) >= runWeight)
        {
            Park(_latest);
            _weight = 0;
        }
    }

    public IEnumerable<SourceRow> Sort(IEnumerable<SourceRow> rows)
    {
        foreach (var row in rows)
        {
            Add(row, row.Reading.Time);
        }

        return Read();
    }

    public IEnumerable<SourceRow> Read() => Merge(_latest).Select((timed, given) => timed.Row with { Progress = (double)given / _count });

    /// <summary>A hub stamps a whole batch with one time, and then the devices' own decide.</summary>
    protected override (long, long, long) KeyOf((long Ticks, long Arrival, SourceRow Row) item) =>
        (item.Ticks, item.Row.Reading.Time?.UtcTicks ?? item.Ticks, item.Arrival);

    protected override void Write(BinaryWriter writer, (long Ticks, long Arrival, SourceRow Row) item)
    {
        var (row, reading) = (item.Row, item.Row.Reading);
        var (names, label) = (_names.Of(reading.Names), row.Label is { } isAnomaly ? (isAnomaly ? 1 : 0) : -1);
        writer.Write(MemoryMarshal.AsBytes<long>(
            [item.Ticks, item.Arrival, row.Line, row.Number, reading.Time?.UtcTicks ?? NoTime, label, names, row.Tags.Length]));
        writer.Write(MemoryMarshal.AsBytes(reading.Values.AsSpan()));
        writer.Write(row.Elapsed ?? double.NaN);
        writer.Write(reading.Word is { } word ? _words.Of(word) : -1);
        writer.Write(reading.Stream);
        foreach (var (column, text) in row.Tags)
        {
            writer.Write(column);
            writer.Write(text);
        }
    }

    protected override (long, long, SourceRow) Read(BinaryReader reader)
    {
        long Next() => reader.ReadInt64();
        var (ticks, arrival, line, number, time, label) = (Next(), Next(), Next(), Next(), Next(), Next());
        var (names, tags) = (_names[(int)Next()], new Tag[Next()]);
        var values = Array.ConvertAll(names, _ => reader.ReadDouble());
        var elapsed = reader.ReadDouble();
        var word = reader.ReadInt32() is >= 0 and var index ? _words[index] : null;
        var reading = new Reading(reader.ReadString(), time == NoTime ? null : new(time, TimeSpan.Zero), names, values) { Word = word };
        return (ticks, arrival, new(line, 0, reading, label < 0 ? null : label == 1)
        {
            Number = number,
            Elapsed = double.IsNaN(elapsed) ? null : elapsed,
            Tags = Array.ConvertAll(tags, _ => new Tag(reader.ReadString(), reader.ReadString())),
        });
    }
}
