using IdkS.State;

namespace IdkS.Peers;

/// <summary>How far each member has been from its peers, over time: a row of cells for each, which hold the worst evidence.</summary>
/// <remarks>Cells start one round wide. When the rows are full, pairs become one, until they are as wide as they may get.</remarks>
internal sealed class Overview
{
    public const int MostCells = 128;

    public const sbyte Absent = sbyte.MinValue;

    /// <summary>A cell with this value has just reached the bar.</summary>
    public const int PerBar = 50;

    private readonly List<long> _starts = [];
    private int _width = 1;
    private int _filled;

    /// <summary>When each cell began.</summary>
    public IReadOnlyList<long> Starts => _starts;

    /// <summary>The most rounds in a cell. By default the rows span as many readings as a stream's plots do.</summary>
    public int MostWidth { get; set; } = 16;

    public void BeginRound(long second, IEnumerable<Member> members)
    {
        if (_starts.Count > 0 && ++_filled < _width)
        {
            return;
        }

        if (_starts.Count == MostCells)
        {
            MakeRoom(members);
        }

        _starts.Add(Math.Max(second, _starts.LastOrDefault()));
        _filled = 0;
    }

    public void Note(Member member, float evidence)
    {
        member.EnsureCells();
        ref var cell = ref member.Cells[_starts.Count - 1];
        cell = Worse(cell, (sbyte)Math.Clamp(evidence * PerBar, -sbyte.MaxValue, sbyte.MaxValue));
    }

    public void Save(StateWriter state)
    {
        state.Count(_width);
        state.Count(_filled);
        state.Count(_starts.Count);
        _starts.ForEach(state.Count);
    }

    public void Restore(ref StateReader state)
    {
        (_width, _filled) = (state.Count(1, int.MaxValue), state.Count(0, int.MaxValue));
        for (var left = state.Count(0, MostCells); left > 0; left--)
        {
            _starts.Add(state.Count(0, long.MaxValue));
        }
    }

    private static sbyte Worse(sbyte one, sbyte other) =>
        one == Absent || (other != Absent && Math.Abs(other) > Math.Abs(one)) ? other : one;

    private void MakeRoom(IEnumerable<Member> members)
    {
        var widens = _width < MostWidth;
        var kept = widens ? MostCells / 2 : MostCells - 1;
        foreach (var cells in members.Select(member => member.Cells).Where(cells => cells.Length > 0))
        {
            for (var index = 0; index < MostCells; index++)
            {
                cells[index] = index >= kept ? Absent : widens ? Worse(cells[2 * index], cells[(2 * index) + 1]) : cells[index + 1];
            }
        }

        long[] starts = [.. _starts.Where((_, index) => widens ? index % 2 == 0 : index > 0)];
        _starts.Clear();
        _starts.AddRange(starts);
        _width *= widens ? 2 : 1;
    }
}
