using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IdkS.Kernel.Vectors;

internal struct Lanes512(Vector512<float> value) : ILanes<Lanes512>
{
    private Vector512<float> _value = value;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 All(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(ref readonly float source, nint offset) => new(Vector512.LoadUnsafe(in source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 lanes, ref float destination, nint offset) =>
        lanes._value.StoreUnsafe(ref destination, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSquaredDifference(ref Lanes512 sum, Lanes512 from, ref readonly float source, nint offset)
    {
        var difference = from._value - Vector512.LoadUnsafe(in source, (nuint)offset);
        sum._value = Vector512.FusedMultiplyAdd(difference, difference, sum._value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Add(Lanes512 a, Lanes512 b) => new(a._value + b._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a._value, b._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfLess(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 IfEqual(Lanes512 a, Lanes512 b, Lanes512 then, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.Equals(a._value, b._value), then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong WhereLess(Lanes512 a, Lanes512 b) => Vector512.LessThan(a._value, b._value).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Pick(Lanes512 table, Lanes512 indices, int start) =>
        new(Vector512.ShuffleNative(table._value, Whole(indices) - Vector512.Create(start)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 AsBytes(Lanes512 a, Lanes512 b, Lanes512 c, Lanes512 d) =>
        new((Whole(a) | (Whole(b) << 8) | (Whole(c) << 16) | (Whole(d) << 24)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Whole(Lanes512 lanes) => Vector512.ConvertToInt32Native(lanes._value);
}
