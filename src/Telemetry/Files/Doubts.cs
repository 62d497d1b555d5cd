using IdkS.Telemetry.Files.Tables;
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
            else if (feature.Min() is -9999 or -9999.9 or -999 or -999.9 && feature.Max() > feature.Min())
            {
                var what = FormattableString.Invariant($"{feature.Min()} is read as a number, though it may mean no value");
                notes.Add(what, $"If it does, empty those cells, as in {Texts.Quote(feature.Key)}.");
            }
        }
    }

    private static string? Likeness(double[] values)
    {
        double[] steps = [.. Samples.Steps(values).Where(step => step != 0)];
        if (steps is not [] && steps.All(step => step > 0) && values.All(value => Timestamps.FromNumber(value) is not null))
        {
            return "a Unix time";
        }

        var isClock = values.All(value => value >= 0 && double.IsInteger(value))
            && (GoesRound(values, 24) || GoesRound(values, 60) || IsHoursAndMinutes(values));
        return isClock ? "a clock" : null;
    }

    private static bool GoesRound(double[] values, int dial) =>
        values.Max() <= dial && Tick(values, dial) is { } tick && values.Max() - values.Min() + Math.Min(tick, dial - tick) == dial
        && Samples.Steps(values).Any(step => step > 0) && Samples.Steps(values).Any(step => step < 0);

    /// <summary>HHMM ticks evenly only once it is counted in minutes, or from one day to the next.</summary>
    private static bool IsHoursAndMinutes(double[] values) =>
        values.Max() is > 100 and <= 2400 && values.All(value => value % 100 < 60)
        && Tick([.. values.Select(value => (Math.Floor(value / 100) * 60) + (value % 100))], 1440) is not null
        && Samples.Steps(values).Where(step => step != 0).Distinct().Count() > 1;

    /// <summary>The step round a dial that nearly all steps make. A log may have gaps, and may have its newest row first.</summary>
    private static double? Tick(double[] values, int dial)
    {
        double[] steps = [.. Samples.Steps(values).Where(step => step != 0).Select(step => (step + dial) % dial)];
        return steps.CountBy(step => step).FirstOrDefault(step => step.Value >= 0.9 * steps.Length).Key is > 0 and var tick ? tick : null;
    }
}
