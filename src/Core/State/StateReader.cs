using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IdkS.State;

/// <summary>Reads what <see cref="StateWriter"/> wrote. Every field is held to its range, so a state that opens also works.</summary>
internal ref struct StateReader : IStateFields
{
    private ReadOnlySpan<byte> _rest;

    public StateReader(ReadOnlySpan<byte> state)
    {
        Require(state.Length > StateWriter.Signature.Length + sizeof(uint), "it is empty or cut short");
        Require(state.StartsWith(StateWriter.Signature), "it lacks the IDKS signature");
        var content = state[..^sizeof(uint)];
        Require(Crc32.HashToUInt32(content) == MemoryMarshal.Read<uint>(state[content.Length..]), "its checksum is wrong");
        _rest = content[StateWriter.Signature.Length..];
        Version = Count(1, int.MaxValue);
        if (Version > StateWriter.Version)
        {
            throw new StateVersionException(Version, StateWriter.Version);
        }
    }

    public int Version { get; }

    /// <summary>What has not been read yet.</summary>
    public readonly ReadOnlySpan<byte> Rest => _rest;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            Refuse(otherwise);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(int least, int most) => (int)Count(least, (long)most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Count(long least, long most)
    {
        var rest = _rest;
        var (count, length) = (0L, 0);
        for (var next = 0x80; next >= 0x80; length++)
        {
            Require(length < 9, "a count is too long");
            Require(length < rest.Length, "it ends early");
            next = rest[length];
            count |= (long)(next & 0x7F) << (7 * length);
        }

        _rest = rest[length..];
        Require(count >= least && count <= most, "a count is out of range");
        return count;
    }

    public T Value<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public void Values<T>(scoped Span<T> values)
        where T : unmanaged => Take(values.Length * Unsafe.SizeOf<T>()).CopyTo(MemoryMarshal.AsBytes(values));

    public double Finite()
    {
        var value = Value<double>();
        Require(double.IsFinite(value), "a number is not finite");
        return value;
    }

    public float Float(float least, float most)
    {
        var value = 0f;
        Floats(new Span<float>(ref value), least, most);
        return value;
    }

    public void Floats(scoped Span<float> values, float least, float most)
    {
        Values(values);
        var vectors = MemoryMarshal.Cast<float, Vector128<float>>(values);
        var inRange = true;
        foreach (var four in vectors)
        {
            inRange &= Vector128.GreaterThanOrEqualAll(four, Vector128.Create(least))
                & Vector128.LessThanOrEqualAll(four, Vector128.Create(most));
        }

        foreach (var value in values[(4 * vectors.Length)..])
        {
            inRange &= value >= least & value <= most;
        }

        Require(inRange, "a number is out of range");
    }

    public void Count(scoped ref int count, int most) => count = Count(0, most);

    public void Count(scoped ref long count, long most) => count = Count(0, most);

    public void Capped(scoped ref int count, int cap) => count = Math.Min(cap, Count(0, int.MaxValue));

    public int Length(int length) => Count(0, _rest.Length);

    public void Text(scoped ref string text) => text = Text();

    public void Number(scoped ref double number) => Numbers(new Span<double>(ref number));

    public void Numbers(scoped Span<double> numbers)
    {
        Values(numbers);
        foreach (var number in numbers)
        {
            Require(Math.Abs(number) <= StateWriter.LargestNumber, "a number is out of range");
        }
    }

    public void Numbers(scoped Span<float> numbers) => Floats(numbers, -StateWriter.LargestNumber, StateWriter.LargestNumber);

    public void Bytes(scoped Span<byte> bytes) => Values(bytes);

    /// <summary>Bytes that follow their count.</summary>
    public ReadOnlySpan<byte> Block() => Take(Count(0, _rest.Length));

    public string Text() => new(MemoryMarshal.Cast<byte, char>(Take(sizeof(char) * Count(0, _rest.Length / sizeof(char)))));

    public readonly void Finish() => Require(_rest.IsEmpty, "bytes follow its end");

    public ReadOnlySpan<byte> Take(int length)
    {
        Require(length <= _rest.Length, "it ends early");
        var taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }

    private static void Refuse(string reason) => throw new InvalidDataException($"The detector's state is damaged: {reason}.");
}
