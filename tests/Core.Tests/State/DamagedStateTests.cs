using System.Buffers.Binary;
using System.IO.Hashing;

namespace IdkS.Core.Tests.State;

public class DamagedStateTests
{
    private static readonly byte[] Small = SmallState();

    [Fact]
    public void Every_truncation_and_every_flipped_byte_is_refused()
    {
        for (var at = 0; at < Small.Length; at++)
        {
            byte[] flipped = [.. Small];
            flipped[at] ^= 0x40;

            Assert.Throws<InvalidDataException>(() => Detector.Load(Small.AsSpan(0, at)));
            Assert.Throws<InvalidDataException>(() => Detector.Load(flipped));
        }
    }

    [Fact]
    public void A_newer_version_is_told_apart_from_damage()
    {
        byte[] newer = [.. Small];
        newer[4] = 99;

        Assert.Contains("format version 99", Assert.Throws<StateVersionException>(() => Detector.Load(Sealed(newer))).Message);
    }

    [Fact]
    public void Damage_under_a_valid_checksum_is_refused_or_harmless_and_takes_little_memory()
    {
        var random = new Random(1);
        var rows = Signals.Noise(30, 2);
        rows[3][0] = 50;
        var opened = 0;
        for (var round = 0; round < 4000; round++)
        {
            byte[] state = [.. Small];
            for (var left = random.Next(1, 4); left > 0; left--)
            {
                state[random.Next(5, round % 2 == 0 ? 70 : state.Length)] = (byte)(random.Next(3) switch { 0 => 0, 1 => 0xFF, _ => random.Next(256) });
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            var detector = TryLoad(Sealed(state));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
            if (detector is not null)
            {
                opened++;
                detector.Run(rows).AssertFinite();
                detector.Snapshot();
                Detector.Load(detector.Save());
            }
        }

        Assert.InRange(opened, 100, 3900);
    }

    private static Detector TryLoad(byte[] state)
    {
        try
        {
            return Detector.Load(state);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static byte[] Sealed(byte[] state)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(state.AsSpan(^4), Crc32.HashToUInt32(state.AsSpan(..^4)));
        return state;
    }

    private static byte[] SmallState()
    {
        var detector = new Detector(new() { Window = 40, Step = 9, Partitionings = 6, Shingle = 2 });
        detector.Run(Signals.Noise(150, 2));
        return detector.Save();
    }
}
