using System.Buffers;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IdkS.State;

/// <summary>Writes a state: the signature, the format version, the fields in order, and a CRC-32 of all that.</summary>
/// <remarks>Counts take seven bits a byte. Everything else is little-endian, as on every processor that .NET ships for.</remarks>
internal sealed class StateWriter : IStateFields
{
    /// <summary>Raise this with any change to what is saved, teach Legacy the version before, and add a fixture.</summary>
    public const int Version = 5;

    /// <summary>Small enough that sums and products of a few stay finite.</summary>
    public const float LargestNumber = 1e36f;

    private const int LongestCount = 9;

    // A state is saved at every commit, and is often large enough that a second array would cost a full garbage collection.
    private byte[] _buffer;
    private int _length;

    public StateWriter(int expectedBytes)
    {
        _buffer = ArrayPool<byte>.Shared.Rent(expectedBytes);
        Values(Signature);
        Count(Version);
    }

    public static ReadOnlySpan<byte> Signature => "IDKS"u8;

    public ReadOnlySpan<byte> Written => _buffer.AsSpan(0, _length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Count(long count)
    {
        Reserve(LongestCount);
        var (buffer, length) = (_buffer, _length);
        for (; count >= 0x80; count >>= 7)
        {
            buffer[length++] = (byte)(count | 0x80);
        }

        buffer[length] = (byte)count;
        _length = length + 1;
    }

    public void Value<T>(T value)
        where T : unmanaged => Values(new ReadOnlySpan<T>(in value));

    public void Values<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).CopyTo(Next(MemoryMarshal.AsBytes(values).Length));

    public void Block(ReadOnlySpan<byte> bytes)
    {
        Count(bytes.Length);
        Values(bytes);
    }

    /// <summary>Text is kept as UTF-16, which gives back any string unchanged, even one that is not valid Unicode.</summary>
    public void Text(string text)
    {
        Count(text.Length);
        Values(text.AsSpan());
    }

    public void Count(ref int count, int most) => Count(count);

    public void Count(ref long count, long most) => Count(count);

    public void Capped(ref int count, int cap) => Count(count);

    public int Length(int length)
    {
        Count(length);
        return length;
    }

    public void Text(ref string text) => Text(text);

    public void Number(ref double number) => Value(number);

    public void Numbers(Span<double> numbers) => Bounded(numbers);

    public void Numbers(Span<float> numbers) => Bounded(numbers);

    public void Bytes(Span<byte> bytes) => Values<byte>(bytes);

    public byte[] Finish() => Finish(state => state.ToArray());

    /// <param name="copy">Takes the state, which is valid only during the call.</param>
    public T Finish<T>(Func<ReadOnlySpan<byte>, T> copy)
    {
        Value(Crc32.HashToUInt32(_buffer.AsSpan(0, _length)));
        var state = copy(_buffer.AsSpan(0, _length));
        ArrayPool<byte>.Shared.Return(_buffer);
        return state;
    }

    // The numbers themselves are changed, so that what goes on equals what is loaded.
    private void Bounded<T>(Span<T> numbers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var largest = T.CreateTruncating(LargestNumber);
        foreach (ref var number in numbers)
        {
            number = T.Abs(number) <= largest ? number : T.CopySign(largest, number);
        }

        Values<T>(numbers);
    }

    private Span<byte> Next(int bytes)
    {
        Reserve(bytes);
        _length += bytes;
        return _buffer.AsSpan(_length - bytes, bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int bytes)
    {
        if (_length + bytes > _buffer.Length)
        {
            Grow(2 * (_length + bytes));
        }
    }

    private void Grow(int length)
    {
        var larger = ArrayPool<byte>.Shared.Rent(length);
        _buffer.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = larger;
    }
}
