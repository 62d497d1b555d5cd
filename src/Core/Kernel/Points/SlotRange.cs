namespace IdkS.Kernel.Points;

/// <summary>Consecutive slots of a ring, which may run over its end.</summary>
internal readonly record struct SlotRange(int Start, int Length, int Capacity)
{
    /// <summary>How many slots come before the ring's end. The rest start at slot 0.</summary>
    public int BeforeWrap => Math.Min(Length, Capacity - Start);

    public int AfterWrap => Length - BeforeWrap;

    public int this[int index] => index < BeforeWrap ? Start + index : index - BeforeWrap;

    public bool Contains(int slot) => (uint)(slot - Start) < (uint)Length | slot < Start + Length - Capacity;
}
