namespace IdkS.Telemetry.Files.Signals;

/// <summary>Timelines divided by the values of some columns, and how orderly the parts are.</summary>
internal sealed class Division
{
    private const int FeaturesCompared = 8;

    private readonly Lines _lines;

    /// <summary>The part that each point is in.</summary>
    private readonly int[] _parts;

    /// <summary>Each point with the one before it in its part, in time order.</summary>
    private readonly List<(int From, int To)> _steps = [];

    public Division(Lines lines, string[] columns)
    {
        (_lines, _parts) = (lines, [.. lines.Points.Select(point => point.Line)]);
        foreach (var column in columns)
        {
            Numbering<(int, string?)> finer = new();
            _parts = [.. _parts.Select((part, index) => finer.Of((part, lines.Points[index].Row[column])))];
        }

        Count = _parts.DefaultIfEmpty(-1).Max() + 1;
        var places = PlacesInParts();
        var latest = new (int? Point, long? Step)[Count];
        foreach (var point in lines.InTimeOrder)
        {
            var (from, before) = latest[_parts[point]];
            long? step = null;
            if (from is not null)
            {
                _steps.Add((from.Value, point));
                step = Duration(_steps[^1]);
                Overlaps += step == 0 || Math.Abs(places[point] - places[from.Value]) != 1 ? 1 : 0;
                ChangesOfPace += before is not null && Math.Abs(step.Value - before.Value) > before / 4 ? 1 : 0;
            }

            latest[_parts[point]] = (point, step);
        }
    }

    public int Count { get; }

    /// <summary>The steps that take no time, or that join points which are not neighbours in the input. One timeline has few.</summary>
    public int Overlaps { get; }

    /// <summary>How often a part's step in time differs by over a quarter from the one before.</summary>
    public int ChangesOfPace { get; }

    public double UsualStep => _steps.Average(Duration);

    /// <summary>The points of a coarser division, less the largest part of each of its own.</summary>
    public int PointsBesideLargest(Division coarser) => _parts.Length - _parts.Zip(coarser._parts)
        .CountBy(parts => parts)
        .GroupBy(size => size.Key.Second, size => size.Value)
        .Sum(sizes => sizes.Max());

    /// <summary>The steps of a coarser division that lead from one of these parts to another.</summary>
    public IEnumerable<(int From, int To)> Turns(Division coarser) => coarser._steps.Where(step => _parts[step.From] != _parts[step.To]);

    /// <summary>Whether some feature jumps at a turn by more than twice what it moves within a part.</summary>
    public bool HaveOwnLevels(Division coarser) =>
        _lines.Points.SelectMany(point => point.Row.Reading.Names).Distinct().Take(FeaturesCompared)
            .Any(name => Movement(Turns(coarser), name) > 2 * Movement(_steps, name));

    private long Duration((int From, int To) step) => _lines.Points[step.To].Time - _lines.Points[step.From].Time;

    private double? Movement(IEnumerable<(int From, int To)> steps, string name)
    {
        double? At(int point) => _lines.Points[point].Row.Reading is var (_, _, names, values) && names.IndexOf(name) is >= 0 and var at
            ? values[at]
            : null;
        return steps.Average(step => At(step.To) - At(step.From) is { } change ? Math.Abs(change) : (double?)null);
    }

    private int[] PlacesInParts()
    {
        var sizes = new int[Count];
        return Array.ConvertAll(_parts, part => sizes[part]++);
    }
}
