namespace IdkS.Telemetry.Files.Signals;

/// <summary>Makes one reading of the rows that give different features of one stream at one time.</summary>
internal static class Joining
{
    /// <summary>It bounds what is held back while a clock stands still.</summary>
    private const int MostRowsOfOneTime = 100_000;

    /// <summary>Joins among each run of rows that have the same time.</summary>
    public static IEnumerable<SourceRow> Join(IEnumerable<SourceRow> rows) => Moments(rows).SelectMany(JoinMoment);

    /// <summary>Whether at least half the rows that might find a partner do. All but those of a stream's commonest signal might.</summary>
    public static bool Suits(IEnumerable<SourceRow> rows)
    {
        SourceRow[] measured = [.. rows.Where(row => row.Reading.Names.Length > 0)];
        var partnered = measured.Length - Join(measured).Count();
        var commonest = measured.GroupBy(row => row.Reading.Stream)
            .Sum(stream => stream.SelectMany(row => row.Reading.Names).CountBy(name => name)
                .Max(name => LongNames.IsHousekeeping(name.Key) ? 0 : name.Value));
        return partnered > 0 && partnered * 2 >= measured.Length - commonest;
    }

    /// <summary>The one list is filled anew for each moment.</summary>
    private static IEnumerable<List<SourceRow>> Moments(IEnumerable<SourceRow> rows)
    {
        List<SourceRow> held = [];
        foreach (var row in rows)
        {
            var time = row.Reading.Time;
            if (held is [var first, ..] && (time is null || time != first.Reading.Time || held.Count == MostRowsOfOneTime))
            {
                yield return held;
                held.Clear();
            }

            held.Add(row);
        }

        yield return held;
    }

    /// <summary>A feature that comes again starts its stream's next reading.</summary>
    private static IEnumerable<SourceRow> JoinMoment(List<SourceRow> rows)
    {
        List<List<SourceRow>> readings = [];
        Dictionary<string, (List<SourceRow> Rows, HashSet<string> Names)> open = [];
        foreach (var row in rows)
        {
            if (!open.TryGetValue(row.Reading.Stream, out var reading) || Repeats(row.Reading.Names, reading.Names))
            {
                open[row.Reading.Stream] = reading = ([], []);
                readings.Add(reading.Rows);
            }

            reading.Rows.Add(row);
            reading.Names.UnionWith(row.Reading.Names);
        }

        return readings.Select(parts => parts is [var only] ? only : Merge(parts));
    }

    /// <summary>A battery's level may come again beside a new signal.</summary>
    private static bool Repeats(string[] names, HashSet<string> known) =>
        known.Overlaps(names) && (known.IsSupersetOf(names) || !names.Where(known.Contains).All(LongNames.IsHousekeeping));

    private static SourceRow Merge(List<SourceRow> parts)
    {
        var features = parts.SelectMany(part => part.Reading.Names.Zip(part.Reading.Values)).DistinctBy(feature => feature.First).ToArray();
        return parts[0] with
        {
            Reading = parts[0].Reading with
            {
                Names = Array.ConvertAll(features, feature => feature.First),
                Values = Array.ConvertAll(features, feature => feature.Second),
            },
            Label = parts.Max(part => part.Label),
            Parts = [.. parts.Select(part => new RowPart(part.Number, part.Reading.Names))],
        };
    }
}
