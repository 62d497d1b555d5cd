using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Scored rows that wait on disk for their groups' verdicts. They come back without their values.</summary>
internal sealed class HeldRows : IDisposable
{
    private readonly BinaryWriter _writer = new(Scratch.Create());
    private readonly OrderedDictionary<string, bool> _names = [];

    // Those with an anomaly are few, and wait in memory.
    private readonly Queue<ScoredRow> _whole = [];
    private long _count;

    private enum Form : byte
    {
        Plain,
        PassedOver,
        Whole,
    }

    public void Add(in ScoredRow scored)
    {
        _count++;
        _writer.Write((byte)(scored.Record is not null ? Form.Whole : scored.IsPassedOver ? Form.PassedOver : Form.Plain));
        if (scored.Record is not null)
        {
            _whole.Enqueue(scored);
            return;
        }

        var row = scored.Row;
        _writer.Write(row.Number);
        Write(row.Reading.Stream);
        _writer.Write(row.Reading.Time?.UtcTicks ?? -1);
        _writer.Write((sbyte)(row.Label is { } label ? label ? 1 : 0 : -1));
        _writer.Write(scored.Normality ?? double.NaN);
        _writer.Write(scored.Score ?? double.NaN);
        _writer.Write(row.Parts?.Count ?? -1);
        foreach (var part in row.Parts ?? [])
        {
            _writer.Write(part.Number);
            _writer.Write(part.Names.Length);
            Array.ForEach(part.Names, Write);
        }
    }

    /// <summary>Gives the rows back in their order, and is then empty.</summary>
    public IEnumerable<ScoredRow> Drain()
    {
        using var reader = new BinaryReader(_writer.BaseStream, System.Text.Encoding.UTF8, leaveOpen: true);
        for (reader.BaseStream.Position = 0; _count > 0; _count--)
        {
            yield return (Form)reader.ReadByte() is not Form.Whole and var form ? Read(reader, form) : _whole.Dequeue();
        }

        reader.BaseStream.Position = 0;
    }

    public void Dispose() => _writer.Dispose();

    private static double? OrNull(double value) => double.IsNaN(value) ? null : value;

    private ScoredRow Read(BinaryReader reader, Form form)
    {
        var (number, stream, ticks, label) = (reader.ReadInt64(), ReadName(reader), reader.ReadInt64(), reader.ReadSByte());
        var (normality, score, parts) = (OrNull(reader.ReadDouble()), OrNull(reader.ReadDouble()), reader.ReadInt32());
        var row = new FileRow(number, new(stream, ticks < 0 ? null : new(ticks, TimeSpan.Zero), [], []), label < 0 ? null : label == 1)
        {
            Parts = parts < 0 ? null : ReadParts(reader, parts),
        };
        return new(row, normality, score, Anomaly: null) { IsPassedOver = form == Form.PassedOver };
    }

    private RowPart[] ReadParts(BinaryReader reader, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => new RowPart(reader.ReadInt64(), [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadName(reader))])),
    ];

    private string ReadName(BinaryReader reader) => _names.GetAt(reader.ReadInt32()).Key;

    private void Write(string name)
    {
        _names.TryAdd(name, true, out var number);
        _writer.Write(number);
    }
}
