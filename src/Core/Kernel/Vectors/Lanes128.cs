using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IdkS.Kernel.Vectors;

internal struct Lanes128(Vector128<float> value) : ILanes<Lanes128>
{
    private Vector128<float> _value = value;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 All(float value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Load(ref readonly float source, nint offset) => new(Vector128.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes128 lanes, ref float destination, nint offset) =>
        lanes._value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSquaredDifference(ref Lanes128 sum, Lanes128 from, ref readonly float source, nint offset)
    {
        var difference = from._value - Vector128.LoadUnsafe(in source, (nuint)offset);
        sum._value = Vector128.FusedMultiplyAdd(difference, difference, sum._value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Add(Lanes128 a, Lanes128 b) => new(a._value + b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Min(Lanes128 a, Lanes128 b) => new(Vector128.MinNative(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfLess(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 IfEqual(Lanes128 a, Lanes128 b, Lanes128 then, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.Equals(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLess(Lanes128 a, Lanes128 b) => Vector128.LessThan(a._value, b._value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 Pick(Lanes128 table, Lanes128 indices, int start) =>
        new(Vector128.ShuffleNative(table._value, Whole(indices) - Vector128.Create(start)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128 AsBytes(Lanes128 a, Lanes128 b, Lanes128 c, Lanes128 d) =>
        new((Whole(a) | (Whole(b) << 8) | (Whole(c) << 16) | (Whole(d) << 24)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Whole(Lanes128 lanes) => Vector128.ConvertToInt32Native(lanes._value);
}
