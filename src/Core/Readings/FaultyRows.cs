using System.Collections;
using System.Runtime.InteropServices;
using IdkS.State;

namespace IdkS.Readings;

/// <summary>Marks the stored rows that belong to a fault. Relations are not learnt from them, or a fault would vouch for itself.</summary>
internal sealed class FaultyRows(int capacity)
{
    private readonly BitArray _marks = new(capacity);
    private long _end;

    public bool this[long row]
    {
        get => row < _end && _marks[(int)(row % _marks.Length)];
        set => (_marks[(int)(row % _marks.Length)], _end) = (value, value ? Math.Max(_end, row + 1) : _end);
    }

    /// <summary>Whether a row from some row on may be marked.</summary>
    public bool AnySince(long row) => _end > row;

    public FaultyRows Resized(int length, long from, long to)
    {
        var resized = new FaultyRows(length);
        for (var row = from; row < to; row++)
        {
            resized[row] = this[row];
        }

        return resized;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _end);
        state.Bytes(CollectionsMarshal.AsBytes(_marks));
    }
}
