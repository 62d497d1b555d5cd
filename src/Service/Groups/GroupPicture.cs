using IdkS.Peers;

namespace IdkS.Service.Groups;

/// <summary>A group at a glance, as the API and the report give it.</summary>
/// <param name="Times">When each cell began.</param>
/// <param name="Members">In the order of their ids.</param>
internal sealed record GroupPicture(
    string Name, int Streams, IReadOnlyList<string> Features, IReadOnlyList<DateTime> Times, IEnumerable<GroupPicture.Row> Members)
{
    /// <param name="streams">Those that are in it. The fleet follows a change of rules only at each one's next reading.</param>
    public static GroupPicture Of(string name, IReadOnlyCollection<string> streams, Fleet fleet)
    {
        var group = fleet.Groups.GetValueOrDefault(name)?.Group;
        DateTime[] times =
            [.. group?.Overview.Starts.Select(second => new DateTime(second * TimeSpan.TicksPerSecond, DateTimeKind.Utc)) ?? []];
        var features = streams.Select(stream => fleet.Devices[stream].Features).Distinct().SelectMany(set => set.Names);
        return new(
            name,
            streams.Count,
            [.. features.Distinct().Order(StringComparer.Ordinal)],
            times,
            streams.Order(StringComparer.Ordinal).Select(stream => new Row(stream, Cells(group?.Find(stream)?.Cells ?? [], times.Length))));
    }

    private static IEnumerable<double?> Cells(sbyte[] cells, int count) => Enumerable.Range(0, count)
        .Select(index => index < cells.Length && cells[index] != Overview.Absent ? (double)cells[index] / Overview.PerBar : (double?)null);

    /// <param name="Deviations">
    /// For each cell, how far the stream was above or below its peers, where 1 is an alarm. Null if it sent nothing.
    /// </param>
    internal sealed record Row(string Id, IEnumerable<double?> Deviations);
}
