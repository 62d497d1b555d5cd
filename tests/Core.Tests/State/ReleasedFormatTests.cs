using IdkS.Episodes;

namespace IdkS.Core.Tests.State;

/// <summary>Each fixture is a state as its format version wrote it. Never write one again: add one for each new version.</summary>
public class ReleasedFormatTests
{
    [Fact]
    public void Version_1_opens_whole_and_goes_on_detecting()
    {
        var detector = Detector.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "State/Fixtures/version-1.bin")));
        var snapshot = detector.Snapshot();

        // The fixture has seen rows 0 to 2,499 of this signal, with 500 in place of the last level.
        static double[] Row(int row) => [row * 37 % 101, row / 50 % 2];
        Assert.Equal(new() { Seed = 5, Shingle = 2, MinimumDeviations = new Dictionary<string, double> { ["level"] = 0.5 } }, detector.Options);
        Assert.Equal(["level", "valve"], detector.Features);
        Assert.Equal((2500, true, 453), (detector.Readings, detector.IsReady, snapshot.FirstReading));
        Assert.Equal([.. Enumerable.Range(452, 2047).Select(row => Row(row)[0]), 500], snapshot.Values[0]);
        Assert.Equal(Enumerable.Range(452, 2048).Select(row => Row(row)[1]), snapshot.Values[1]);
        Assert.Equal(2047, Array.IndexOf(snapshot.Anomalies, true));
        Assert.All(snapshot.Scores, score => Assert.True(double.IsFinite(score)));

        Verdict[] later = [.. Enumerable.Range(2500, 500).Select(row => detector.Observe(["level", "valve"], row == 2501 ? [-4000, 0] : Row(row)))];
        Assert.All(later.Alarms(), row => Assert.InRange(row, 2500, 2502));
        Assert.Equal(2500, later[1].Anomaly.Episode);
    }

    [Fact]
    public void Version_2_opens_whole_and_keeps_its_habits()
    {
        var detector = Detector.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "State/Fixtures/version-2.bin")));
        var snapshot = detector.Snapshot();

        // The fixture has seen rows 0 to 2,499 of this signal, five minutes apart. It has a job each day in row 100.
        static double[] Row(int row) => [(row % 288 == 100 ? 900 : 0) + (row * 37 % 11), (10 * row) + (row % 3), row < 2400 ? row % 2 : double.NaN];
        static DateTimeOffset Time(int row) => Field.Devices.Monday.AddMinutes(5 * row);
        Assert.Equal(new() { Seed = 5, FeatureTypes = new Dictionary<string, FeatureType> { ["amps"] = FeatureType.Gauge } }, detector.Options);
        Assert.Equal(["amps", "count", "door"], detector.Features);
        Assert.Equal([FeatureType.Gauge, FeatureType.Counter, FeatureType.Gauge], detector.FeatureTypes);
        Assert.Equal(["door"], detector.MissingFeatures);
        var rows = Enumerable.Range(452, 2048).ToArray();
        Assert.All([0, 1, 2], feature => Assert.Equal(rows.Select(row => Row(row)[feature]), snapshot.Values[feature]));
        Assert.Equal(rows.Select(row => (DateTimeOffset?)Time(row)), snapshot.Times);

        Verdict[] later =
        [
            .. Enumerable.Range(2500, 500).Select(row => detector.Observe([.. detector.Features], row == 2900 ? [0, 7, double.NaN] : Row(row), Time(row), null)),
        ];
        Assert.Equal([2900], later.Alarms());
    }

    [Fact]
    public void Version_3_opens_frozen_and_goes_back_to_what_it_kept()
    {
        var detector = Detector.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "State/Fixtures/version-3.bin")));

        // The fixture has learnt rows 0 to 299 of this signal, and has judged 30 more while frozen.
        static double[] Row(int row) => [row * 37 % 101, row % 7];
        Assert.Equal(new() { Window = 256, IsFrozen = true, Ignored = new HashSet<string> { "f1" } }, detector.Options);
        Assert.Equal(300, detector.Readings);

        detector.Reconfigure(detector.Options with { IsFrozen = false });
        Assert.Equal([302], detector.Run([Row(300), [50, 900], [900, 0]]).Alarms());
        Assert.Equal(Enumerable.Range(47, 254).Select(row => Row(row)[0]), detector.Snapshot().Values[0][..254]);
    }

    [Fact]
    public void Version_4_opens_in_the_middle_of_a_broken_relation_and_sees_it_end()
    {
        var detector = Detector.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "State/Fixtures/version-4.bin")));

        // The fixture has seen rows 0 to 1,299 of this signal.
        static double[] Row(int row) =>
            [row * row / 7 % 101, (3 * (row * row / 7 % 101)) + (row * 7 % 5) - (row is >= 1200 and < 1400 ? 40 : 0)];
        Assert.Equal(Enumerable.Range(0, 1300).Select(row => Row(row)[1]), detector.Snapshot().Values[1]);

        Assert.Empty(detector.Run(Enumerable.Range(1300, 100).Select(Row)).Alarms());
        Assert.Equal(Condition.Faulty, detector.Features.Max(detector.ConditionOf));
        Assert.Empty(detector.Run(Enumerable.Range(1400, 100).Select(Row)).Alarms());
        Assert.Equal(Condition.Ordinary, detector.Features.Max(detector.ConditionOf));
    }

    [Fact]
    public void Version_5_opens_with_a_fault_that_its_model_has_learnt_and_knows_its_way_back()
    {
        var detector = Detector.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "State/Fixtures/version-5.bin")));

        // The fixture has seen rows 0 to 1,999 of this signal, five minutes apart.
        Verdict Observe(int row) => detector.Observe(
            ["level"], [(row * 37 % 11) + (row is >= 600 and < 2100 ? 100 : 0)],
            new DateTimeOffset(2026, 1, 5, 10, 0, 0, default).AddMinutes(5 * row), null);

        Assert.Empty(Enumerable.Range(2000, 100).Select(Observe).ToArray().Alarms());
        Assert.Equal(Condition.Faulty, detector.ConditionOf("level"));
        Assert.Empty(Enumerable.Range(2100, 400).Select(Observe).ToArray().Alarms());
        Assert.Equal(Condition.Ordinary, detector.ConditionOf("level"));
    }
}
