using IdkS.Episodes;

namespace IdkS.Core.Tests.Field;

/// <summary>One reading of a made-up device. A NaN is a value that it did not send.</summary>
internal sealed record Reading(DateTimeOffset? Time, string[] Names, double[] Values)
{
    public DateTimeOffset? ReceivedAt { get; init; }

    public double this[string name]
    {
        get => Values[Array.IndexOf(Names, name)];
        set => Values[Array.IndexOf(Names, name)] = value;
    }
}

/// <summary>What a detector said of a device's readings.</summary>
internal sealed class Recording
{
    private readonly List<(string Feature, Condition Condition)> _conditions = [];
    private readonly EpisodeTracker _tracker = new();

    public Recording(IEnumerable<Reading> readings, DetectorOptions options = null)
    {
        Detector = new(options);
        Anomalies = [.. readings.Select(Observe)];
    }

    public Detector Detector { get; }

    public Anomaly[] Anomalies { get; }

    /// <summary>The row at which each episode was known to be over, and how it ended.</summary>
    public List<(int Row, Outcome Outcome)> Endings { get; } = [];

    /// <summary>Runs a case on devices that differ in their noise.</summary>
    public static void OnSeveral(Action<Random> check) => Assert.All(Enumerable.Range(1, 3), seed => check(new Random(seed)));

    /// <summary>How a feature was after each reading that names it.</summary>
    public Condition[] Conditions(string feature) => [.. _conditions.Where(entry => entry.Feature == feature).Select(entry => entry.Condition)];

    /// <summary>The first row of each episode, from some row on.</summary>
    public int[] Episodes(int from = 0) =>
        [.. Enumerable.Range(from, Anomalies.Length - from).Where(row => Anomalies[row]?.Episode == row + 1)];

    /// <summary>Asserts that the first alarm from a row on comes within some rows, names a feature and is of one of some kinds.</summary>
    public Anomaly AssertAlarm(int from, int within, string feature, params AnomalyKind[] kinds)
    {
        var anomaly = Anomalies.Skip(from).Take(within).FirstOrDefault(anomaly => anomaly is not null);
        Assert.True(anomaly is not null, $"No alarm in {within} rows from {from}. Episodes: {Describe(Episodes())}");
        Assert.Contains(anomaly.Kind, kinds);
        Assert.Equal(feature ?? anomaly.Features[0].Name, anomaly.Features[0].Name);
        return anomaly;
    }

    /// <summary>Asserts that at most so many episodes start from a row on.</summary>
    public void AssertEpisodes(int most, int from = 0) => Assert.True(Episodes(from).Length <= most, $"Episodes: {Describe(Episodes(from))}");

    private Anomaly Observe(Reading reading)
    {
        var anomaly = Detector.Observe(reading.Names, reading.Values, reading.Time, reading.ReceivedAt).Anomaly;
        List<(Episode, Ending Ending)> ended = [];
        _ = anomaly is null ? null : _tracker.Take(anomaly, Detector.Observed, Detector.OnsetOf(anomaly));
        _tracker.Follow(Detector, new(ReceivedAt: null, Detector.Moment.Elapsed), ended);
        Endings.AddRange(ended.Select(one => ((int)Detector.Observed - 1, one.Ending.Outcome)));
        _conditions.AddRange(reading.Names.Select(name => (name, Detector.ConditionOf(name))));
        return anomaly;
    }

    private string Describe(int[] rows) => string.Join(", ", rows.Select(row => $"{row} {Anomalies[row].Kind} {Anomalies[row].Features[0].Name}"));
}
