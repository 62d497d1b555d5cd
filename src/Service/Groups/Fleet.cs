using System.Runtime.InteropServices;
using IdkS.Episodes;
using IdkS.Peers;
using IdkS.Service.Rules;
using IdkS.Service.Streams.Findings;
using IdkS.Service.Streams.Samples;
using IdkS.State;

namespace IdkS.Service.Groups;

/// <summary>Every device in its group. It does no I/O, and so serves the service and the tool alike.</summary>
/// <param name="episodes">Takes the groups' verdicts.</param>
/// <param name="retired">The retired streams, each with the last time at which the hub took an event from it.</param>
internal sealed class Fleet(PeerEpisodes episodes, Dictionary<string, DateTime> retired)
{
    /// <summary>With more samples than this, a partition that has stalled is no longer waited for.</summary>
    private const int MostWaiting = 1_000_000;

    private readonly Dictionary<string, Device> _devices = [];
    private readonly SortedDictionary<string, Rounds> _groups = new(StringComparer.Ordinal);

    /// <summary>Says until when the hub has been heard, on all the partitions that some devices use.</summary>
    public delegate DateTime Heard(IEnumerable<Place> places);

    public IReadOnlyDictionary<string, Device> Devices => _devices;

    public IReadOnlyDictionary<string, Rounds> Groups => _groups;

    /// <inheritdoc cref="Overview.MostWidth"/>
    public int? MostCellWidth { get; init; }

    /// <summary>Takes a sample, in any order and any number of times.</summary>
    public void Add(Sample sample, Policies policies, Outbox outbox)
    {
        var (stream, receivedAt) = (sample.Stream, sample.Position.EnqueuedAt);
        if (retired.TryGetValue(stream, out var until) && (receivedAt <= until || !retired.Remove(stream)))
        {
            return;
        }

        var group = policies.At(stream, sample.Time, receivedAt).GroupOf(sample.Features.Group);
        ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(_devices, stream, out _);
        if (receivedAt >= known.ReceivedAt)
        {
            Leave(stream, known.Group == group ? null : known.Group, outbox);
            known = new(sample.Features, group, new(sample.Position.Hub, sample.Position.Partition), receivedAt);
        }

        if (group is not null && group == known.Group)
        {
            RoundsOf(group).Add(sample);
        }
    }

    /// <summary>Compares every complete round.</summary>
    /// <returns>Whether there was any.</returns>
    public bool Compare(Heard heard, Policies policies, Outbox outbox)
    {
        var (isFull, hasCompared) = (_groups.Values.Sum(rounds => rounds.Waiting.Count) > MostWaiting, false);
        foreach (var rounds in _groups.Values.Where(rounds => rounds.Waiting.Count > 0))
        {
            var heardUntil = heard(rounds.Group.Members.Select(member => _devices[member.Stream].Place));
            var middle = rounds.Waiting[rounds.Waiting.Count / 2].Position.EnqueuedAt;
            foreach (var round in rounds.TakeComplete(isFull && middle > heardUntil ? middle : heardUntil))
            {
                Compare(rounds.Group, round, policies, outbox);
                hasCompared = true;
            }
        }

        return hasCompared;
    }

    /// <summary>Makes a stream learn its place among its peers afresh.</summary>
    /// <param name="outcome">That of its episodes.</param>
    public void Relearn(string stream, Outcome outcome, Outbox outbox)
    {
        EndEpisodes(stream, outcome, outbox);
        _groups.GetValueOrDefault(_devices.GetValueOrDefault(stream).Group ?? "")?.Group.Find(stream)?.Relearn();
    }

    /// <summary>Calls an episode that a group found normal, or takes that back.</summary>
    public void Mark(EpisodeRecord episode, bool isNormal, Outbox outbox) => episodes.Change(episode.Stream, book =>
        _ = isNormal ? book.Mark(episode, [episode.AsDetected()], LastHeard(episode.Stream), outbox) : book.Unmark(episode, outbox));

    /// <param name="until">When the hub took the stream's last event. If a later one has come, the stream stays.</param>
    public void Retire(string stream, DateTime until, Outbox outbox)
    {
        Relearn(stream, Outcome.Retired, outbox);
        episodes.Remove(stream);
        if (_devices.GetValueOrDefault(stream) is var device && device.ReceivedAt <= until)
        {
            Leave(stream, device.Group, outbox);
            _devices.Remove(stream);
            retired[stream] = until;
        }
    }

    public void Save(StateWriter state)
    {
        var format = new SampleFormat();
        state.Count(_devices.Count);
        foreach (var (stream, (features, group, place, receivedAt)) in _devices)
        {
            Array.ForEach([stream, group ?? "", place.Hub, place.Partition], text => format.Write(state, text));
            format.Write(state, features);
            state.Value(receivedAt.Ticks);
        }

        state.Count(_groups.Count);
        foreach (var (name, rounds) in _groups)
        {
            format.Write(state, name);
            rounds.Group.Save(state);
            state.Count(rounds.Waiting.Count);
            rounds.Waiting.ForEach(sample => format.Write(state, sample));
        }
    }

    public void Restore(ref StateReader state)
    {
        var format = new SampleFormat();
        for (var left = state.Count(0, int.MaxValue); left > 0; left--)
        {
            var (stream, group) = (format.ReadText(ref state), format.ReadText(ref state));
            var place = new Place(format.ReadText(ref state), format.ReadText(ref state));
            _devices[stream] = new(format.ReadFeatures(ref state), group is "" ? null : group, place, SampleFormat.ReadTime(ref state));
        }

        for (var left = state.Count(0, int.MaxValue); left > 0; left--)
        {
            var rounds = RoundsOf(format.ReadText(ref state));
            rounds.Group.Restore(ref state);
            for (var samples = state.Count(0, int.MaxValue); samples > 0; samples--)
            {
                rounds.Waiting.Add(format.Read(ref state));
            }
        }
    }

    private void Compare(Group group, List<Sample> round, Policies policies, Outbox outbox)
    {
        Policy PolicyOf(Sample sample) => policies.At(sample.Stream, sample.Time, sample.IsHistory ? null : sample.Position.EnqueuedAt);
        var readings = round.ConvertAll(sample => new MemberReading(
            group.Join(sample.Stream), sample.Second, sample.Features, sample.Values, PolicyOf(sample).Options, !sample.IsHistory)
        {
            IsFollowed = episodes.IsFollowing(sample.Stream),
        });
        var heardBefore = readings.ConvertAll(reading => reading.Member.LastSecond);
        var verdicts = group.Compare(CollectionsMarshal.AsSpan(readings)).ToLookup(verdict => verdict.Reading);

        // A followed fault grows older even in a round that says nothing of it.
        for (var (index, taken) = (0, new HashSet<Member>()); index < round.Count; index++)
        {
            var (sample, member) = (round[index], readings[index].Member);
            if (readings[index].IsFollowed || verdicts.Contains(index))
            {
                var seconds = taken.Add(member) ? member.LastSecond - heardBefore[index] : 0;
                episodes.Take(sample, verdicts[index], PolicyOf(sample), seconds, Math.Max(member.Interval, group.Interval), outbox);
            }
        }
    }

    private void Leave(string stream, string? group, Outbox outbox)
    {
        if (group is null || !_groups.TryGetValue(group, out var rounds))
        {
            return;
        }

        EndEpisodes(stream, Outcome.Retired, outbox);
        rounds.Group.Leave(stream);
        foreach (var member in rounds.Group.Members.Count < Group.LeastMembers ? rounds.Group.Members : [])
        {
            // Too few are left to tell whether it is back. If more join, a fault that is still there is raised anew.
            EndEpisodes(member.Stream, Outcome.Retired, outbox);
            member.ForgetTelling();
        }

        if (rounds.Group.Members.Count == 0)
        {
            _groups.Remove(group);
        }
    }

    private void EndEpisodes(string stream, Outcome outcome, Outbox outbox) =>
        episodes.EndAll(stream, new(outcome, LastHeard(stream)), outbox);

    private DateTime? LastHeard(string stream) => _devices.TryGetValue(stream, out var device) ? device.ReceivedAt : null;

    private Rounds RoundsOf(string group)
    {
        if (!_groups.TryGetValue(group, out var rounds))
        {
            _groups.Add(group, rounds = new());
            rounds.Group.Overview.MostWidth = MostCellWidth ?? rounds.Group.Overview.MostWidth;
        }

        return rounds;
    }
}
