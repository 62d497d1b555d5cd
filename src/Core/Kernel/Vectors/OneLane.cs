using System.Runtime.CompilerServices;

namespace IdkS.Kernel.Vectors;

internal readonly struct OneLane(float value) : ILanes<OneLane>
{
    private readonly float _value = value;

    public static int Count => 1;

    public static OneLane All(float value) => new(value);

    public static OneLane Load(ref readonly float source, nint offset) => new(Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    public static void Store(OneLane lanes, ref float destination, nint offset) => Unsafe.Add(ref destination, offset) = lanes._value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddSquaredDifference(ref OneLane sum, OneLane from, ref readonly float source, nint offset)
    {
        var difference = from._value - Load(in source, offset)._value;
        sum = new(MathF.FusedMultiplyAdd(difference, difference, sum._value));
    }

    public static OneLane Add(OneLane a, OneLane b) => new(a._value + b._value);

    public static OneLane Min(OneLane a, OneLane b) => a._value < b._value ? a : b;

    public static OneLane IfLess(OneLane a, OneLane b, OneLane then, OneLane otherwise) => a._value < b._value ? then : otherwise;

    public static OneLane IfEqual(OneLane a, OneLane b, OneLane then, OneLane otherwise) => a._value == b._value ? then : otherwise;

    public static ulong WhereLess(OneLane a, OneLane b) => a._value < b._value ? 1UL : 0UL;

    public static OneLane Pick(OneLane table, OneLane indices, int start) => table;

    public static OneLane AsBytes(OneLane a, OneLane b, OneLane c, OneLane d) =>
        new(BitConverter.Int32BitsToSingle((int)a._value | ((int)b._value << 8) | ((int)c._value << 16) | ((int)d._value << 24)));
}
