using System.Runtime.InteropServices;
using IdkS.Readings;
using IdkS.State;

namespace IdkS.Peers;

/// <summary>Devices that are judged against each other, one round of readings at a time.</summary>
internal sealed class Group
{
    /// <summary>With fewer, one faulty device would drag the median of the others along.</summary>
    public const int LeastMembers = 4;

    public const int MostFeatures = History.MaxFeatures;

    /// <summary>A member that has missed this many reports is no longer waited for.</summary>
    private const int IntervalsToAbsence = 24;

    private readonly Dictionary<string, Member> _members = [];
    private readonly OrderedDictionary<string, Comparison> _comparisons = [];
    private readonly Dictionary<FeatureSet, Comparison?[]> _byFeatures = [];
    private int _sinceCensus;
    private int _attendance;
    private double _interval;

    public IReadOnlyCollection<Member> Members => _members.Values;

    public Overview Overview { get; } = new();

    /// <summary>How many members have reported lately.</summary>
    public int Attendance => _attendance;

    /// <summary>The usual seconds between a member's readings, or 0 while that is unknown.</summary>
    public double Interval => _interval;

    public Member? Find(string stream) => _members.GetValueOrDefault(stream);

    public Member Join(string stream) => CollectionsMarshal.GetValueRefOrAddDefault(_members, stream, out _) ??= new(stream);

    public void Leave(string stream) => _members.Remove(stream);

    /// <summary>Compares readings that were taken at much the same time. Of a member's values for a feature, the first counts.</summary>
    /// <param name="round">In the order of their times.</param>
    /// <returns>What is news, and how each followed reading stands.</returns>
    public List<PeerVerdict> Compare(ReadOnlySpan<MemberReading> round)
    {
        var (present, features, comparisons) = (0, default(FeatureSet), Array.Empty<Comparison?>());
        for (var index = 0; index < round.Length; index++)
        {
            var reading = round[index];
            present += reading.Member.LastSecond < round[0].Second ? 1 : 0;
            reading.Member.Hear(reading.Second);
            comparisons = ReferenceEquals(reading.Features, features) ? comparisons : ComparisonsOf(reading.Features);
            features = reading.Features;
            for (var place = 0; place < reading.Values.Length; place++)
            {
                if (!double.IsNaN(reading.Values[place]) && !reading.Options.Ignored.Contains(features.Names[place]))
                {
                    comparisons[place]?.Add(
                        index, reading.Member, reading.Second, round[0].Second, reading.Values[place], features.Counters[place]);
                }
            }
        }

        // A few stragglers are no fair sample of the group.
        var isQuorate = present >= Math.Max(LeastMembers, _attendance / 2);
        if (isQuorate)
        {
            Overview.BeginRound(round[0].Second, Members);
        }

        List<PeerVerdict> found = [];
        foreach (var comparison in _comparisons.Values)
        {
            comparison.Compare(round, isQuorate ? LeastMembers : int.MaxValue, this, found);
        }

        _sinceCensus += present;
        if (_sinceCensus >= _attendance)
        {
            TakeCensus(round[^1].Second);
        }

        return found;
    }

    public void Save(StateWriter state)
    {
        Exchange(ref state);
        Overview.Save(state);
        state.Count(_comparisons.Count);
        foreach (var comparison in _comparisons.Values)
        {
            state.Text(comparison.Name);
            comparison.Exchange(ref state);
        }

        state.Count(_members.Count);
        foreach (var member in Members)
        {
            state.Text(member.Stream);
            member.Save(state);
        }
    }

    public void Restore(ref StateReader state)
    {
        Exchange(ref state);
        Overview.Restore(ref state);
        for (var left = state.Count(0, MostFeatures); left > 0; left--)
        {
            ComparisonOf(state.Text())!.Exchange(ref state);
        }

        for (var left = state.Count(0, int.MaxValue); left > 0; left--)
        {
            Join(state.Text()).Restore(ref state);
        }
    }

    /// <summary>It costs as much as a full round, so it waits until that many readings have passed.</summary>
    private void TakeCensus(long now)
    {
        bool IsRecent(Member member) =>
            _interval == 0 || now - member.LastSecond <= IntervalsToAbsence * Math.Max(member.Interval, _interval);
        var lately = Members.Where(member => member.LastSecond > 0 && IsRecent(member)).ToList();
        double[] intervals = [.. lately.Select(member => member.Interval).Where(interval => interval > 0).Order()];
        (_sinceCensus, _attendance, _interval) = (0, lately.Count, intervals.Length > 0 ? intervals[intervals.Length / 2] : _interval);
    }

    private Comparison?[] ComparisonsOf(FeatureSet features) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_byFeatures, features, out _) ??= Array.ConvertAll(features.Names, ComparisonOf);

    private Comparison? ComparisonOf(string feature)
    {
        if (_comparisons.Count < MostFeatures && !_comparisons.ContainsKey(feature))
        {
            _comparisons.Add(feature, new(feature, _comparisons.Count));
        }

        return _comparisons.GetValueOrDefault(feature);
    }

    private void Exchange<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        state.Count(ref _sinceCensus, int.MaxValue);
        state.Count(ref _attendance, int.MaxValue);
        state.Number(ref _interval);
    }
}
