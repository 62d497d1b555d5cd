namespace IdkS.Kernel.Vectors;

/// <summary>A vector of floats, one point in each lane. No sum mixes lanes, so every width gives the same bits.</summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf All(float value);

    static abstract TSelf Load(ref readonly float source, nint offset);

    static abstract void Store(TSelf lanes, ref float destination, nint offset);

    /// <summary>sum += (from − source[offset])², with one rounding for the multiply-add on every processor.</summary>
    /// <remarks>Loading and adding in place lets the compiler make this two instructions, not four.</remarks>
    static abstract void AddSquaredDifference(ref TSelf sum, TSelf from, ref readonly float source, nint offset);

    static abstract TSelf Add(TSelf a, TSelf b);

    /// <summary>The smaller of each pair. Neither may be NaN.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    static abstract TSelf IfEqual(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>For each lane, the table's entry that its index names, counted from some start. Out of range it is anything.</summary>
    static abstract TSelf Pick(TSelf table, TSelf indices, int start);

    /// <summary>Four vectors of whole numbers under 256, as the bytes of one, in any order.</summary>
    static abstract TSelf AsBytes(TSelf a, TSelf b, TSelf c, TSelf d);

    /// <summary>One bit for each lane in which a is less than b.</summary>
    static abstract ulong WhereLess(TSelf a, TSelf b);
}
