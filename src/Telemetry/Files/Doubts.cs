using IdkS.Telemetry.Json;

namespace IdkS.Telemetry.Files;

/// <summary>Looks at the first readings for signs that a file was misread, whatever its format.</summary>
internal sealed class Doubts
{
    /// <summary>Fewer values than this show no pattern, and fewer features may well be one reading.</summary>
    private const int Fewest = 20;

    private readonly List<Reading> _first = [];
    private long _readings;

    public void Add(Reading reading)
    {
        if (_readings++ == 0 || (_first.Count < IRowSource.SampleRows && reading.Stream == _first[0].Stream))
        {
            _first.Add(reading);
        }
    }

    public void Tell(Notes notes)
    {
        if (_readings == 1 && _first[0].Names.Length >= Fewest)
        {
            notes.Add(
                $"the whole input became one reading of {_first[0].Names.Length} features",
                "It is probably a series laid out sideways. Give each time a row or a record of its own.");
        }

        var features = _first.SelectMany(reading => reading.Names.Zip(reading.Values)).ToLookup(pair => pair.First, pair => pair.Second);
        foreach (var feature in features.Where(feature => feature.Count() >= Fewest))
        {
            if (Likeness([.. feature]) is { } likeness)
            {
                notes.Add(
                    $"the feature {Texts.Quote(feature.Key)} looks like {likeness}",
                    "If it is one, name it as a time, or leave it out with --ignore.");
            }
        }
    }

    private static string? Likeness(double[] values)
    {
        double[] steps = [.. values.Zip(values.Skip(1), (before, after) => after - before).Where(step => step != 0).Distinct().Order()];
        if (steps is [> 0, ..] && values.All(value => Timestamps.FromNumber(value) is not null))
        {
            return "a Unix time";
        }

        // Hours and minutes tick evenly and wrap. HHMM leaps by 40 at each hour.
        var wraps = steps is [< 0 and var fall, > 0 and var tick] && tick - fall is 24 or 60 or 2400;
        var leaps = steps.SkipWhile(step => step <= -2300).ToArray() is [> 0 and var minutes, var hour] && hour == minutes + 40;
        return (wraps || leaps) && values.All(value => value is >= 0 and <= 2400 && double.IsInteger(value)) ? "a clock" : null;
    }
}
