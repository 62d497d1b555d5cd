using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using IdkS.Service.Storage.Formats;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.State;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Storage;

public sealed class StateFormatTests
{
    private static readonly byte[] Blob = Sample();

    [Fact]
    public void What_is_read_writes_the_same_bytes()
    {
        var ledger = StateFormat.Read(Blob, out var content);

        Assert.Equal(Blob, StateFormat.Write(ledger, content));
    }

    [Fact]
    public void Every_cut_is_damage() =>
        Assert.All(
            Enumerable.Range(0, Blob.Length),
            length => Assert.Throws<InvalidDataException>(() => StateFormat.Read(Blob.AsSpan(0, length), out _)));

    [Fact]
    public void Every_changed_byte_is_refused()
    {
        foreach (var at in Enumerable.Range(0, Blob.Length))
        {
            var changed = Blob.ToArray();
            changed[at] ^= 0x10;

            var refusal = at is >= 4 and < 8 ? typeof(StateVersionException) : typeof(InvalidDataException);
            Assert.Throws(refusal, () => StateFormat.Read(changed, out _));
        }
    }

    /// <summary>With the checksum made good again, so that the damage reaches the code behind it.</summary>
    [Fact]
    public void Fuzzed_envelopes_open_or_are_refused_cleanly_in_bounded_memory()
    {
        var (random, opened) = (new Random(1), 0);
        var ledgerEnd = 12 + BinaryPrimitives.ReadInt32LittleEndian(Blob.AsSpan(8));
        for (var round = 0; round < 5000; round++)
        {
            var blob = Blob.ToArray();
            for (var changes = random.Next(1, 4); changes > 0; changes--)
            {
                blob[random.Next(8, ledgerEnd)] = random.Next(2) == 0 ? (byte)random.Next(256) : Blob[random.Next(ledgerEnd)];
            }

            var allocated = GC.GetAllocatedBytesForCurrentThread();
            var refusal = Record.Exception(() => StateFormat.Read(Sealed(blob), out _));

            Assert.True(refusal is null or InvalidDataException, $"Round {round}: {refusal}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 4 << 20);
            opened += refusal is null ? 1 : 0;
        }

        Assert.InRange(opened, 1, 2500);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"positions":null,"outbox":{"findings":[],"rejects":[]}}""")]
    [InlineData("""{"positions":{},"outbox":{"findings":[]}}""")]
    [InlineData("""{"positions":{},"outbox":{"findings":[null],"rejects":[]}}""")]
    [InlineData("""{"positions":{},"outbox":{"findings":[],"rejects":[null]}}""")]
    [InlineData("""{"positions":{},"outbox":{"findings":[{"anomaly":{},"previousPeak":0}],"rejects":[]}}""")]
    public void A_ledger_with_holes_is_damage(string json)
    {
        byte[] blob = [.. Blob[..8], (byte)json.Length, 0, 0, 0, .. Encoding.UTF8.GetBytes(json), .. new Detector().Save(), .. new byte[8]];

        Assert.Contains("ledger", Assert.Throws<InvalidDataException>(() => StateFormat.Read(Sealed(blob), out _)).Message);
    }

    [Fact]
    public void A_tail_keeps_times_and_names_exactly_and_a_changed_one_opens_or_is_refused_cleanly()
    {
        var (tail, time) = (new Tail(), new DateTimeOffset(2026, 1, 5, 10, 0, 0, TimeSpan.FromMinutes(-330)).AddTicks(1));
        Tail.Entry[] entries =
            [new(["温", "\ud800"], [1e-300, 2], time, HubPartition.Start), new(["\ud800"], [3], null, DateTime.MaxValue)];
        Array.ForEach(entries, tail.Add);

        var read = Tail.Read(tail.Bytes);

        Assert.Equivalent(entries, read, strict: true);
        Assert.Equal(time.Offset, read[0].Time?.Offset);
        foreach (var at in Enumerable.Range(0, tail.Bytes.Length))
        {
            byte[] changed = [.. tail.Bytes[..at], 0xFF, .. tail.Bytes[(at + 1)..]];
            Assert.True(Record.Exception(() => Tail.Read(changed)) is null or InvalidDataException, $"Byte {at}.");
        }
    }

    private static byte[] Sealed(byte[] blob)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(blob.AsSpan(^8), XxHash3.HashToUInt64(blob.AsSpan(..^8)));
        return blob;
    }

    private static byte[] Sample()
    {
        var (bad, ledger, detector) = (new HubPartition().Event("bad"), Ledger.Empty(), new Detector(new() { Window = 16, Step = 4 }));
        ledger.TryAdvance(bad.Position);
        ledger.Outbox.Findings.Add(new(SampleAnomalies.At(bad.Position, "温度", 0.5), 0));
        ledger.Outbox.Rejects.Add(RejectRecord.Of(bad, "A reason."));
        detector.Observe(["v"], [1]);
        return StateFormat.Write(ledger, detector.Save());
    }
}
