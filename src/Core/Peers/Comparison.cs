using System.Runtime.InteropServices;
using IdkS.Episodes;
using IdkS.Kernel;
using IdkS.State;

namespace IdkS.Peers;

/// <summary>One feature across a group: it gathers a round's values, and holds each against their median.</summary>
/// <param name="name">The feature.</param>
/// <param name="column">Its place among each member's tracks.</param>
internal sealed class Comparison(string name, int column)
{
    /// <summary>Small enough that its square fits a float.</summary>
    public const double Largest = 1e15;

    /// <summary>Devices move together if most of their swings correlate this much with the median's. Chance gives less.</summary>
    private const double LeastTogetherness = 0.15;

    /// <summary>The group's fence is at least this many times the gap that a quarter of its devices have right now.</summary>
    private const double SpreadMargin = 2;

    private const double Quartile = 0.75;

    private readonly List<Entry> _entries = [];
    private int _counterVotes;
    private int _isCounter;
    private int _rounds;
    private int _blocks;
    private double _fence;
    private double _togetherness;

    public string Name => name;

    private bool MovesTogether => _togetherness >= LeastTogetherness;

    /// <summary>Takes a reading's value, unless its member has given one since the round began.</summary>
    public void Add(int reading, Member member, long second, long roundStart, double value, bool isCounter)
    {
        ref var track = ref member[column];
        if (track.LastSecond < roundStart)
        {
            _entries.Add(new(reading, value, track.Last, track.LastSecond > 0 ? second - track.LastSecond : 0));
            _counterVotes += isCounter ? 1 : -1;
            (track.Last, track.LastSecond) = (value, second);
        }
    }

    /// <summary>Ends the round.</summary>
    /// <param name="round">Its readings.</param>
    /// <param name="least">With fewer values, nothing is compared.</param>
    /// <param name="group">Whose round it is.</param>
    /// <param name="found">Takes what is news.</param>
    public void Compare(ReadOnlySpan<MemberReading> round, int least, Group group, List<PeerVerdict> found)
    {
        if (_entries.Count >= least && (_counterVotes > 0 ? 1 : 0) != _isCounter)
        {
            Retype(round, group, found);
        }

        if (_isCounter == 1)
        {
            _entries.RemoveAll(entry => double.IsNaN(Judged(entry)));
        }

        if (_entries.Count >= least && Judge(round, group, found) && ++_rounds == Track.BlockLength)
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
        state.Capped(ref _rounds, Track.BlockLength - 1);
        state.Capped(ref _blocks, Track.BlocksAveraged);
        state.Number(ref _fence);
        state.Number(ref _togetherness);
    }

    private static double Ranked(double[] sorted, double share) => sorted is [] ? 0 : sorted[(int)((share * (sorted.Length - 1)) + 0.5)];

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
    private bool Judge(ReadOnlySpan<MemberReading> round, Group group, List<PeerVerdict> found)
    {
        var entries = CollectionsMarshal.AsSpan(_entries);
        var (values, gaps, misfits) = (new double[entries.Length], new double[entries.Length], new double[entries.Length]);
        for (var index = 0; index < entries.Length; index++)
        {
            (values[index], gaps[index]) = (Judged(entries[index]), round[entries[index].Reading].Member[column].Gap);
        }

        // Among devices of different sizes the median leaps when one passes it, or drops out. Then all seem off, and by the same.
        Statistics.Sort(values);
        var median = (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
        for (var index = 0; index < entries.Length; index++)
        {
            ref var entry = ref entries[index];
            misfits[index] = (entry.Fit = round[entry.Reading].Member[column].Fit(Judged(entry), median)).Misfit;
        }

        // When many are off at once, that is weak evidence against any one of them.
        Statistics.Sort(gaps);
        Statistics.Sort(misfits);
        var fence = _fence > 0 ? Math.Max(_fence, SpreadMargin * Ranked(gaps, Quartile)) : 0;
        var (rest, hasTold) = (Ranked(values, Quartile) == Ranked(values, 1 - Quartile) ? Ranked(values, Quartile) : double.NaN, false);
        foreach (ref readonly var entry in entries)
        {
            // That a weak inverter gives nothing at night, like all the others, does not show that it is sound again.
            var member = round[entry.Reading].Member;
            if (Judged(entry) != rest)
            {
                var summary =
                    new RoundSummary(median, MedianWithout(Judged(entry), values), MedianWithout(entry.Fit.Misfit, misfits), fence);
                Judge(entry, round[entry.Reading], summary, found);
                hasTold = true;
            }

            group.Overview.Note(member, MovesTogether ? member[column].Evidence : 0);
        }

        return hasTold;
    }

    private void Judge(in Entry entry, in MemberReading reading, in RoundSummary summary, List<PeerVerdict> found)
    {
        ref var track = ref reading.Member[column];
        var threshold = reading.MayAlarm && MovesTogether ? reading.Options.Threshold : double.PositiveInfinity;
        var (standing, isShown, news) = track.Take(Judged(entry), entry.Fit, summary, threshold, learns: !reading.Options.IsFrozen);
        if (news > 0 || reading.IsFollowed)
        {
            var implied = entry.Fit.Implied(summary);
            var expected = _isCounter == 0 ? implied : entry.Before + (implied * entry.Seconds);
            standing = standing with { Shown = isShown ? (entry.Value, expected) : null };
            found.Add(new(entry.Reading, new(name, entry.Value, expected, Share: 0), standing, news, _entries.Count - 1));
        }
    }

    private void EndBlock(Group group)
    {
        double[] peaks = [.. group.Members.Select(member => (double)member[column].EndBlock()).Where(peak => peak > 0).Order()];
        double[] correlations = [.. group.Members.Select(member => member[column].Togetherness).Where(double.IsFinite).Order()];
        (_rounds, _togetherness) = (0, Ranked(correlations, 0.5));
        if (peaks.Length > 0)
        {
            _blocks = Math.Min(_blocks + 1, Track.BlocksAveraged);
            _fence += (Ranked(peaks, Quartile) - _fence) / _blocks;
        }
    }

    /// <summary>What was learnt of values says nothing of rates.</summary>
    private void Retype(ReadOnlySpan<MemberReading> round, Group group, List<PeerVerdict> found)
    {
        foreach (var entry in _entries)
        {
            if (round[entry.Reading].IsFollowed)
            {
                found.Add(new(entry.Reading, new(name, entry.Value, entry.Value, Share: 0), Standing.Ended(Outcome.Retired)));
            }
        }

        foreach (var member in group.Members)
        {
            member[column].Restart();
        }

        (_isCounter, _rounds, _blocks, _fence, _togetherness) = (1 - _isCounter, 0, 0, 0, 0);
    }

    /// <summary>A value, with the one before it and the seconds since. Its fit is filled in later.</summary>
    private record struct Entry(int Reading, double Value, double Before, long Seconds, Fit Fit = default);
}
