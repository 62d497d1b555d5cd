using System.Collections;
using System.Runtime.InteropServices;
using IdkS.State;

namespace IdkS.Readings;

/// <summary>One feature's recent values, in a ring that is indexed by row: the reading's number, from 0.</summary>
/// <remarks>A float cannot hold 1e9 ± 1, so values are kept as offsets from a double origin.</remarks>
internal sealed class Feature(string name, long firstRow, double origin, History history)
{
    // Small enough that a block of offsets sums to a finite float.
    private const float LargestOffset = 1e35f;

    // By slot, whether the reading had the feature.
    private BitArray _present = new(history.Capacity, true);
    private bool _isTaken;

    public string Name { get; } = name;

    /// <summary>The row in which the feature first appeared.</summary>
    public long FirstRow { get; } = firstRow;

    /// <summary>The latest row that had the feature.</summary>
    public long LastRow { get; private set; } = firstRow;

    public double Origin { get; private set; } = origin;

    /// <summary>The latest value, which rows that lack the feature carry on.</summary>
    public double Last { get; private set; } = origin;

    public float LastOffset => Offset(Last - Origin);

    public float[] Offsets { get; private set; } = new float[history.Room];

    public Resolution Resolution { get; } = new();

    /// <summary>A counter's rates or an angle's turns. Null for a gauge.</summary>
    public Feature? Derived { get; set; }

    /// <summary>What the kernel sees of the feature.</summary>
    public Feature Judged => Derived ?? this;

    public ref float this[long row] => ref Offsets[row % Offsets.Length];

    public static Feature Restore(ref StateReader state, History history, bool mayDerive = true)
    {
        var (from, to) = (history.Start, history.End);
        var feature = new Feature(state.Text(), state.Count(0, to), state.Finite(), history) { Last = state.Finite() };
        feature.Resolution.Restore(ref state);
        var (older, newer) = feature.Pieces(from, to);
        state.Floats(older, -LargestOffset, LargestOffset);
        state.Floats(newer, -LargestOffset, LargestOffset);
        feature.LastRow = state.Count(feature.FirstRow, to);
        state.Values(CollectionsMarshal.AsBytes(feature._present));
        feature.Derived = state.Count(0, mayDerive ? 1 : 0) == 1 ? Restore(ref state, history, mayDerive: false) : null;
        return feature;
    }

    public void Save(StateWriter state, long from, long to)
    {
        state.Text(Name);
        state.Count(FirstRow);
        state.Value(Origin);
        state.Value(Last);
        Resolution.Save(state);
        var (older, newer) = Pieces(from, to);
        state.Values<float>(older);
        state.Values<float>(newer);
        state.Count(LastRow);
        state.Values<byte>(CollectionsMarshal.AsBytes(_present));
        state.Count(Derived is null ? 0 : 1);
        Derived?.Save(state, from, to);
    }

    public bool IsIn(long row) => _present[(int)(row % _present.Length)];

    public double ValueAt(long row) => Origin + this[row];

    public void Take(long row, double value)
    {
        // A first value is often a start-up zero or worse, so the origin is the middle one of the first three.
        if (row == FirstRow + 2 && LastRow < row)
        {
            var first = Origin;
            Origin = Math.Clamp(value, Math.Min(first, Last), Math.Max(first, Last));
            (this[row - 2], this[row - 1]) = (Offset(first - Origin), LastOffset);
        }

        (Last, LastRow, _isTaken) = (value, row, true);
    }

    /// <summary>Ends a row, whether or not it had the feature.</summary>
    public void Commit(long row) => CommitSlot((int)(row % Offsets.Length));

    public void CommitSlot(int slot) => (Offsets[slot], _present[slot], _isTaken) = (LastOffset, _isTaken, false);

    /// <summary>Learns the feature's step, if a block of rows has just ended. Rows before <paramref name="start"/> are not held.</summary>
    public void LearnResolution(long start, long end)
    {
        if (end % Resolution.BlockLength == 0)
        {
            Span<float> buffer = stackalloc float[(int)Math.Min(Resolution.BlockLength + 1, end - Math.Max(start, FirstRow))];
            Resolution.Learn(Rows(end - buffer.Length, buffer));
        }
    }

    /// <summary>Moves the origin to the latest value, which restores precision after a long drift or a far shift.</summary>
    public void Rebase()
    {
        double shift = LastOffset;
        foreach (ref var offset in Offsets.AsSpan())
        {
            offset = Offset(offset - shift);
        }

        Origin = Last;
    }

    /// <summary>Gives a late feature a past, by repeating what it has read, so that the other features keep theirs.</summary>
    public void Backfill(long from, long to)
    {
        for (var row = FirstRow - 1; row >= from; row--)
        {
            this[row] = this[row + (to - FirstRow)];
        }

        Derived?.Backfill(from, to);
    }

    /// <summary>Consecutive offsets, copied into the buffer only if they run over the ring's end.</summary>
    public ReadOnlySpan<float> Rows(long from, Span<float> buffer)
    {
        var (older, newer) = Pieces(from, from + buffer.Length);
        if (newer.Count == 0)
        {
            return older;
        }

        older.AsSpan().CopyTo(buffer);
        newer.AsSpan().CopyTo(buffer[older.Count..]);
        return buffer;
    }

    /// <summary>Lengthens a ring that has not come round yet.</summary>
    public void Grow(int room)
    {
        var offsets = Offsets;
        Array.Resize(ref offsets, room);
        Offsets = offsets;
        Derived?.Grow(room);
    }

    public void Resize(int capacity, long from, long to)
    {
        var (offsets, present) = (new float[capacity], new BitArray(capacity, true));
        for (var row = from; row < to; row++)
        {
            (offsets[row % capacity], present[(int)(row % capacity)]) = (this[row], IsIn(row));
        }

        (Offsets, _present) = (offsets, present);
        Derived?.Resize(capacity, from, to);
    }

    private static float Offset(double difference) => (float)Math.Clamp(difference, -LargestOffset, LargestOffset);

    private (ArraySegment<float> Older, ArraySegment<float> Newer) Pieces(long from, long to)
    {
        var start = (int)(from % Offsets.Length);
        var beforeWrap = (int)Math.Min(to - from, Offsets.Length - start);
        return (new(Offsets, start, beforeWrap), new(Offsets, 0, (int)(to - from) - beforeWrap));
    }
}
