using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IdkS.Kernel.Vectors;

internal struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    private Vector256<float> _value = value;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 All(float value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(ref readonly float source, nint offset) => new(Vector256.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes256 lanes, ref float destination, nint offset) =>
        lanes._value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSquaredDifference(ref Lanes256 sum, Lanes256 from, ref readonly float source, nint offset)
    {
        var difference = from._value - Vector256.LoadUnsafe(in source, (nuint)offset);
        sum._value = Vector256.FusedMultiplyAdd(difference, difference, sum._value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Add(Lanes256 a, Lanes256 b) => new(a._value + b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Min(Lanes256 a, Lanes256 b) => new(Vector256.MinNative(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IfLess(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 IfEqual(Lanes256 a, Lanes256 b, Lanes256 then, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.Equals(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLess(Lanes256 a, Lanes256 b) => Vector256.LessThan(a._value, b._value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Pick(Lanes256 table, Lanes256 indices, int start) =>
        new(Vector256.ShuffleNative(table._value, Whole(indices) - Vector256.Create(start)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 AsBytes(Lanes256 a, Lanes256 b, Lanes256 c, Lanes256 d) =>
        new((Whole(a) | (Whole(b) << 8) | (Whole(c) << 16) | (Whole(d) << 24)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Whole(Lanes256 lanes) => Vector256.ConvertToInt32Native(lanes._value);
}
