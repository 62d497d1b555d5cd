using System.Runtime.InteropServices;

namespace IdkS.Kernel.Points;

/// <summary>Floats that start on a cache line: a vector load that straddles two lines costs double.</summary>
/// <remarks>They are not cleared, so write before reading.</remarks>
internal readonly struct AlignedFloats
{
    private const int LineBytes = 64;

    private readonly float[] _array;
    private readonly int _start;

    /// <param name="length">How many.</param>
    /// <param name="isPinned">If not, they are far cheaper to make and collect, but aligned only until they are moved.</param>
    public AlignedFloats(int length, bool isPinned = true)
    {
        _array = GC.AllocateUninitializedArray<float>(length + (LineBytes / sizeof(float)), isPinned);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (LineBytes - 1)) / sizeof(float);
        Length = length;
    }

    public int Length { get; }

    public Span<float> Span => _array.AsSpan(_start, Length);
}
