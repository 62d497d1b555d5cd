using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files.Signals;

/// <summary>A row on the timeline of its stream and feature.</summary>
internal readonly record struct Point(int Line, long Time, SourceRow Row);

/// <summary>Rows as points on timelines. Rows of one stream that have no feature in common do not mix, so their lines differ.</summary>
internal sealed class Lines
{
    public Lines(IReadOnlyList<SourceRow> rows, bool byOrder = false)
    {
        var counts = rows.SelectMany(row => row.Reading.Names).CountBy(name => name)
            .ToDictionary(name => name.Key, name => LongNames.IsHousekeeping(name.Key) ? 0 : name.Value);
        Numbering<(string, string?)> lines = new();
        HasTimes = !byOrder && rows.Count(row => TimeOf(row) is not null) * 2 > rows.Count;

        // Where there are no times, the rows' order stands in. A copy, as from exports that overlap, says nothing.
        Points =
        [
            .. rows.Where(row => row.Reading.Names.Length > 0 && (!HasTimes || TimeOf(row) is not null))
                .Select((row, index) => new Point(
                    lines.Of((row.Reading.Stream, row.Reading.Names.MaxBy(name => counts[name]))),
                    HasTimes ? TimeOf(row)!.Value : index,
                    row))
                .DistinctBy(point => (point.Line, point.Time, Content(point.Row))),
        ];
        InTimeOrder = [.. Enumerable.Range(0, Points.Length).OrderBy(index => Points[index].Time)];
    }

    public bool HasTimes { get; }

    public Point[] Points { get; }

    /// <summary>The indices of <see cref="Points"/>.</summary>
    public int[] InTimeOrder { get; }

    private static long? TimeOf(SourceRow row) => row.Reading.Time?.UtcTicks
        ?? (row.Elapsed is { } seconds ? Timestamps.FromNumber(seconds)?.UtcTicks ?? (long)(Math.Clamp(seconds, -1e11, 1e11) * 1e7) : null);

    private static int Content(SourceRow row) =>
        row.Tags.Where(tag => !tag.IsPlace).Aggregate(row.Reading.Values.Aggregate(0, HashCode.Combine), HashCode.Combine);
}
