using System.Runtime.InteropServices;
using System.Text;

namespace IdkS.Telemetry.Files;

/// <summary>Keeps runs of rows in one temporary file. Any number of them can be read side by side, a page of each at a time.</summary>
internal sealed class RowSpool : IDisposable
{
    private const int PageRows = 128;
    private const long NoTime = -1;

    /// <summary>Rows share their lists of names, which the detector is fastest with.</summary>
    private readonly Numbering<string[]> _names = new(new SameNames());
    private readonly Numbering<Word> _words = new();
    private FileStream? _file;

    public IEnumerable<TimedRow> Park(IEnumerable<TimedRow> rows)
    {
        var file = _file ??= Scratch.Create();
        using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        List<(long Start, int Count)> pages = [];
        foreach (var page in rows.Chunk(PageRows))
        {
            pages.Add((file.Position, page.Length));
            Array.ForEach(page, row => Write(writer, row));
        }

        return pages.SelectMany(page =>
        {
            file.Position = page.Start;
            using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
            return Enumerable.Range(0, page.Count).Select(_ => Read(reader)).ToArray();
        });
    }

    public void Dispose() => _file?.Dispose();

    private void Write(BinaryWriter writer, TimedRow timed)
    {
        var (row, reading) = (timed.Row, timed.Row.Reading);
        var names = _names.Of(reading.Names);
        var label = row.Label is { } isAnomaly ? (isAnomaly ? 1 : 0) : -1;
        writer.Write(MemoryMarshal.AsBytes<long>(
            [timed.Ticks, timed.Arrival, row.Line, row.Number, reading.Time?.UtcTicks ?? NoTime, label, names, row.Tags.Length]));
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

    private TimedRow Read(BinaryReader reader)
    {
        long Next() => reader.ReadInt64();
        var (ticks, arrival, line, number, time, label) = (Next(), Next(), Next(), Next(), Next(), Next());
        var (names, tags) = (_names[(int)Next()], new Tag[Next()]);
        var values = Array.ConvertAll(names, _ => reader.ReadDouble());
        var elapsed = reader.ReadDouble();
        var word = reader.ReadInt32() is >= 0 and var index ? _words[index] : null;
        var reading = new Reading(reader.ReadString(), time == NoTime ? null : new(time, TimeSpan.Zero), names, values) { Word = word };
        tags = Array.ConvertAll(tags, _ => new Tag(reader.ReadString(), reader.ReadString()));
        return new(ticks, arrival, new(line, 0, reading, label < 0 ? null : label == 1)
        {
            Number = number,
            Elapsed = double.IsNaN(elapsed) ? null : elapsed,
            Tags = tags,
        });
    }

    private sealed class SameNames : IEqualityComparer<string[]>
    {
        public bool Equals(string[]? x, string[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(string[] names) => names.Aggregate(0, HashCode.Combine);
    }
}
