using IdkS.State;

namespace IdkS.Habits;

/// <summary>Remembers the moves after which a feature held a new level, so that a machine's regular modes are no alarm.</summary>
/// <remarks>
/// The way back is ordinary at once, and the way there when it keeps being taken. A spike holds no level, so it stays news.
/// </remarks>
internal sealed class Modes
{
    /// <summary>A fault may come twice. A level that has been held this often is how the machine works.</summary>
    private const int TimesToHabit = 3;

    /// <summary>Part of the stored format.</summary>
    private const int Capacity = 4;

    // Newest first.
    private readonly Mode[] _modes = new Mode[Capacity];

    /// <summary>Learns that a move was held.</summary>
    /// <param name="from">The level before.</param>
    /// <param name="to">The level that was held.</param>
    /// <param name="step">How far it went at first: a machine may take several readings.</param>
    /// <param name="isHabit">Whether this once is enough.</param>
    public void Learn(double from, double to, double step, bool isHabit)
    {
        var at = 0;
        while (at < Capacity - 1 && !_modes[at].Matches(from, to))
        {
            at++;
        }

        var times = isHabit ? TimesToHabit : 1 + (_modes[at].Matches(from, to) ? _modes[at].Times : 0);
        Array.Copy(_modes, 0, _modes, 1, at);
        var share = Math.Abs(step) < Math.Abs(to - from) ? Math.Abs(step / (to - from)) : 1;
        _modes[0] = new() { From = from, To = to, Step = share, Times = Math.Min(TimesToHabit, times), Away = 1 };
    }

    /// <summary>Whether a move is the way back from a level that was held, or the start of a regular mode.</summary>
    public bool Explain(double from, double to) => Find(from, to).Index >= 0;

    /// <summary>Learns whether a move has entered a mode, or left it.</summary>
    public void LearnMove(double from, double to)
    {
        if (Find(from, to) is ( >= 0 and var index, var isBack))
        {
            _modes[index].Away = isBack ? 0 : 1;
        }
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        foreach (ref var mode in _modes.AsSpan())
        {
            state.Number(ref mode.From);
            state.Number(ref mode.To);
            state.Number(ref mode.Step);
            state.Capped(ref mode.Times, TimesToHabit);
            state.Count(ref mode.Away, 1);
        }
    }

    private (int Index, bool IsBack) Find(double from, double to)
    {
        for (var index = 0; index < _modes.Length; index++)
        {
            // In lengths of the mode's move. A daily cycle may carry both ends.
            var mode = _modes[index];
            var (start, move) = ((from - mode.From) / (mode.To - mode.From), (to - from) / (mode.To - mode.From));
            var isAlike = Math.Abs(move) > mode.Step / 2 && Math.Abs(move) < 1.5;
            var isBack = isAlike && move < 0 && (Math.Abs(start - 1) < 0.5 || (mode.Away == 1 && move < -0.5));
            if (isBack || (isAlike && move > 0 && start > -0.5 && start + move < 1.5 && mode.Times == TimesToHabit))
            {
                return (index, isBack);
            }
        }

        return (-1, false);
    }

    private struct Mode
    {
        public double From;
        public double To;
        public double Step;
        public int Times;
        public int Away;

        public readonly bool Matches(double from, double to) => Math.Abs(from - From) + Math.Abs(to - To) < Math.Abs(To - From) / 2;
    }
}
