using System.Runtime.InteropServices;
using IdkS.Settings;
using IdkS.State;

namespace IdkS.Peers;

/// <summary>One feature across a group: it gathers a round's values, and holds each against the median of the others.</summary>
/// <param name="name">The feature.</param>
/// <param name="column">Its place among each member's tracks.</param>
internal sealed class Comparison(string name, int column)
{
    /// <summary>Small enough that its square fits a float.</summary>
    public const double Largest = 1e15;

    private const double Quartile = 0.75;

    private readonly List<Entry> _entries = [];
    private int _counterVotes;
    private int _isCounter;
    private int _rounds;
    private int _blocks;
    private double _fence;
    private double _togetherness;

    public string Name => name;

    /// <summary>Takes a turn's value, unless its member has given one since the round began.</summary>
    public void Add(int turn, Member member, long second, long roundStart, double value, bool isCounter)
    {
        ref var track = ref member[column];
        if (track.LastSecond < roundStart)
        {
            _entries.Add(new(turn, value, track.Last, track.LastSecond > 0 ? second - track.LastSecond : 0));
            _counterVotes += isCounter ? 1 : -1;
            (track.Last, track.LastSecond) = (value, second);
        }
    }

    /// <summary>Ends the round.</summary>
    /// <param name="round">Its turns.</param>
    /// <param name="least">With fewer values, nothing is compared.</param>
    /// <param name="group">Whose round it is.</param>
    /// <param name="found">Takes what is news.</param>
    public void Compare(ReadOnlySpan<Turn> round, int least, Group group, List<Departure> found)
    {
        if (_entries.Count >= least && (_counterVotes > 0 ? 1 : 0) != _isCounter)
        {
            Retype(round, group, found);
        }

        _entries.RemoveAll(entry => double.IsNaN(Judged(entry)));
        if (_entries.Count >= least && Judge(round, group, found) && ++_rounds == Tuning.Block)
        {
            EndBlock(group);
        }

        _entries.Clear();
        _counterVotes = 0;
    }

    public void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _isCounter, 1);
        state.Count(ref _rounds, Tuning.Block - 1);
        state.Count(ref _blocks, Tuning.Often);
        state.Number(ref _fence);
        state.Number(ref _togetherness);
    }

    private static double Ranked(Span<double> values, double share)
    {
        values.Sort();
        return values.IsEmpty ? 0 : values[(int)((share * (values.Length - 1)) + 0.5)];
    }

    /// <summary>The median of sorted values, with one of them left out.</summary>
    private static double MedianWithout(double value, double[] sorted)
    {
        double Other(int index) => sorted[index] < value ? sorted[index] : sorted[index + 1];
        return (Other((sorted.Length - 2) / 2) + Other((sorted.Length - 1) / 2)) / 2;
    }

    /// <summary>A counter that fell, or has no earlier value, has no rate.</summary>
    private double Judged(in Entry entry) =>
        _isCounter == 0 ? Math.Clamp(entry.Value, -Largest, Largest)
        : entry.Seconds > 0 && entry.Value >= entry.Before ? Math.Min((entry.Value - entry.Before) / entry.Seconds, Largest)
        : double.NaN;

    /// <returns>Whether the round told anything.</returns>
    private bool Judge(ReadOnlySpan<Turn> round, Group group, List<Departure> found)
    {
        var (values, gaps) = (new double[_entries.Count], new double[_entries.Count]);
        for (var index = 0; index < values.Length; index++)
        {
            (values[index], gaps[index]) = (Judged(_entries[index]), round[_entries[index].Turn].Member[column].Gap);
        }

        // When many are off at once, that is weak evidence against any one of them.
        var fence = _fence > 0 ? Math.Max(_fence, Ranked(gaps, Quartile)) : 0;
        var upper = Ranked(values, Quartile);
        var (isResting, hasTold) = (upper == Ranked(values, 1 - Quartile), false);
        foreach (var entry in CollectionsMarshal.AsSpan(_entries))
        {
            var (turn, value) = (round[entry.Turn], Judged(entry));
            ref var track = ref turn.Member[column];

            // That a weak inverter gives nothing at night, like all the others, does not show that it is sound again.
            if (!isResting || value != upper)
            {
                var (peers, mayAlarm) = (MedianWithout(value, values), turn.MayAlarm && _togetherness >= Tuning.Together);
                var (implied, threshold) = (track.Implied(peers), mayAlarm ? turn.Options.Threshold : double.PositiveInfinity);
                var turning = track.Take(value, peers, fence, threshold, learns: !turn.Options.IsFrozen);
                if (turning != Turning.None)
                {
                    var expected = _isCounter == 0 ? implied : entry.Before + (implied * entry.Seconds);
                    found.Add(new(entry.Turn, turning, new(name, entry.Value, expected, Share: 0), track.Worst, values.Length - 1));
                }

                hasTold = true;
            }

            group.Overview.Note(turn.Member, _togetherness >= Tuning.Together ? track.Evidence : 0);
        }

        return hasTold;
    }

    private void EndBlock(Group group)
    {
        List<double> peaks = [.. group.Members.Select(member => (double)member[column].EndBlock()).Where(peak => peak > 0)];
        List<double> correlations = [.. group.Members.Select(member => member[column].Togetherness).Where(double.IsFinite)];
        (_rounds, _togetherness) = (0, Ranked(CollectionsMarshal.AsSpan(correlations), 0.5));
        if (peaks.Count > 0)
        {
            _blocks = Math.Min(_blocks + 1, Tuning.Often);
            _fence += (Ranked(CollectionsMarshal.AsSpan(peaks), Quartile) - _fence) / _blocks;
        }
    }

    /// <summary>What was learnt of values says nothing of rates.</summary>
    private void Retype(ReadOnlySpan<Turn> round, Group group, List<Departure> found)
    {
        foreach (var entry in _entries)
        {
            if (round[entry.Turn].Member[column].IsFaulty)
            {
                found.Add(new(entry.Turn, Turning.Accepted, new(name, entry.Value, entry.Value, Share: 0), Evidence: 0, Peers: 0));
            }
        }

        foreach (var member in group.Members)
        {
            member[column].Restart();
        }

        (_isCounter, _rounds, _blocks, _fence, _togetherness) = (1 - _isCounter, 0, 0, 0, 0);
    }

    private readonly record struct Entry(int Turn, double Value, double Before, long Seconds);
}
