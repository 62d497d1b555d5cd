using System.Runtime.InteropServices;

namespace IdkS.Kernel.Points;

/// <summary>Floats that start on a cache line: a vector load that straddles two lines costs double.</summary>
/// <remarks>They are not cleared, so write before reading.</remarks>
internal readonly struct AlignedFloats
{
    private const int LineBytes = 64;

    private readonly float[] _array;
    private readonly int _start;

    public AlignedFloats(int length)
    {
        _array = GC.AllocateUninitializedArray<float>(length + (LineBytes / sizeof(float)), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / sizeof(float);
        Length = length;
    }

    public int Length { get; }

    public Span<float> Span => _array.AsSpan(_start, Length);
}
