using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace IdkS.State;

/// <summary>Writes a state: the signature, the format version, the fields in order, and a CRC-32 of all that.</summary>
/// <remarks>Counts take seven bits a byte. Everything else is little-endian, as on every processor that .NET ships for.</remarks>
internal sealed class StateWriter
{
    /// <summary>Raise this with any change to what is saved, keep reading the older versions, and add a fixture.</summary>
    public const int Version = 1;

    private readonly ArrayBufferWriter<byte> _bytes;

    public StateWriter(int expectedBytes)
    {
        _bytes = new(expectedBytes);
        _bytes.Write(Signature);
        Count(Version);
    }

    public static ReadOnlySpan<byte> Signature => "IDKS"u8;

    public void Count(long count)
    {
        var bytes = _bytes.GetSpan(10);
        var length = 0;
        for (; count >= 0x80; count >>= 7)
        {
            bytes[length++] = (byte)(count | 0x80);
        }

        bytes[length++] = (byte)count;
        _bytes.Advance(length);
    }

    public void Value<T>(T value)
        where T : unmanaged => Values(new ReadOnlySpan<T>(in value));

    public void Values<T>(ReadOnlySpan<T> values)
        where T : unmanaged => _bytes.Write(MemoryMarshal.AsBytes(values));

    /// <summary>Text is kept as UTF-16, which gives back any string unchanged, even one that is not valid Unicode.</summary>
    public void Text(string text)
    {
        Count(text.Length);
        Values(text.AsSpan());
    }

    public byte[] Finish()
    {
        Value(Crc32.HashToUInt32(_bytes.WrittenSpan));
        return _bytes.WrittenSpan.ToArray();
    }
}
