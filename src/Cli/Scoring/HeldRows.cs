using System.Runtime.InteropServices;
using IdkS.Telemetry;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Scored rows that wait on disk for their groups' verdicts. They come back without their values.</summary>
internal sealed class HeldRows : IDisposable
{
    private readonly BinaryWriter _writer = new(Scratch.Create());
    private readonly Numbering<string> _names = new();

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
        var (row, form) = (scored.Row, scored.Record is not null ? Form.Whole : scored.IsPassedOver ? Form.PassedOver : Form.Plain);
        var (stream, ticks, parts) = (_names.Of(row.Reading.Stream), row.Reading.Time?.UtcTicks ?? -1, row.Parts?.Count ?? -1);
        _writer.Write(MemoryMarshal.AsBytes(
            [new Head(row.Number, ticks, scored.Normality ?? double.NaN, scored.Score ?? double.NaN, stream, parts, row.Label, form)]));
        if (form == Form.Whole)
        {
            _whole.Enqueue(scored);
            return;
        }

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
            yield return Read(reader);
        }

        reader.BaseStream.Position = 0;
    }

    public void Dispose() => _writer.Dispose();

    private static double? OrNull(double value) => double.IsNaN(value) ? null : value;

    private ScoredRow Read(BinaryReader reader)
    {
        var head = default(Head);
        reader.ReadExactly(MemoryMarshal.AsBytes(new Span<Head>(ref head)));
        if (head.Form == Form.Whole)
        {
            return _whole.Dequeue();
        }

        var reading = new Reading(_names[head.Stream], head.Ticks < 0 ? null : new(head.Ticks, TimeSpan.Zero), [], []);
        var row = new FileRow(head.Number, reading, head.Label) { Parts = head.Parts < 0 ? null : ReadParts(reader, head.Parts) };
        return new(row, OrNull(head.Normality), OrNull(head.Score), Anomaly: null) { IsPassedOver = head.Form == Form.PassedOver };
    }

    private RowPart[] ReadParts(BinaryReader reader, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(_ => new RowPart(reader.ReadInt64(), [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => ReadName(reader))])),
    ];

    private string ReadName(BinaryReader reader) => _names[reader.ReadInt32()];

    private void Write(string name) => _writer.Write(_names.Of(name));

    private readonly record struct Head(
        long Number, long Ticks, double Normality, double Score, int Stream, int Parts, bool? Label, Form Form);
}
