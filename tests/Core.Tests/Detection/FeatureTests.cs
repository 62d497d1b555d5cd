namespace IdkS.Core.Tests.Detection;

public class FeatureTests
{
    [Fact]
    public void A_missing_value_carries_the_last_one()
    {
        var rows = Signals.Noise(1000, 2);
        var gappy = rows.Select((row, index) =>
            (index % 4) switch { 1 => [row[0]], 2 => [row[0], double.NaN], 3 => [row[0], double.PositiveInfinity], _ => row });
        var filled = rows.Select((row, index) => new[] { row[0], rows[index / 4 * 4][1] });

        Assert.Equal(Signals.Run(filled)[256..].Select(verdict => verdict.Score), Signals.Run(gappy)[256..].Select(verdict => verdict.Score));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(200)]
    [InlineData(1000)]
    [InlineData(3000)]
    public void A_late_feature_joins_quietly_and_both_it_and_the_old_one_still_alarm(int joins) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        var rows = Signals.Make(joins + 3000, seed, (row, random) =>
            row < joins ? [random.Gaussian()] : [random.Gaussian(), 500 + (20 * random.Gaussian())]);
        var (old, late) = (Math.Max(joins + 20, 500), joins + 600);
        (rows[old][0], rows[late][1]) = (12, 800);

        var verdicts = Signals.Run(rows);

        Assert.All(verdicts[256..], verdict => Assert.NotNull(verdict.Score));
        Assert.Subset(verdicts.Alarms().ToHashSet(), new HashSet<int> { old, late });
        Assert.InRange(verdicts.Alarms().Length, 2, 3);
        Assert.Equal("f1", verdicts[late].Anomaly.Features[0].Name);
    });

    [Fact]
    public void A_late_feature_that_trends_causes_no_storm()
    {
        var rows = Signals.Make(7000, 1, (row, random) => row < 3000 ? [random.Gaussian()] : [random.Gaussian(), row]);

        Assert.InRange(Signals.Run(rows).Alarms().Length, 0, 2);
    }

    [Fact]
    public void A_snapshot_holds_the_window_its_scores_and_its_alarms()
    {
        var rows = Signals.Make(700, 1, (row, random) => row < 500 ? [1e6 + random.Gaussian()] : [row == 650 ? 0 : 1e6 + random.Gaussian(), row]);
        var detector = new Detector(new() { Window = 512 });
        var verdicts = detector.Run(rows)[188..];

        var snapshot = detector.Snapshot();

        Assert.Equal(189, snapshot.FirstReading);
        Assert.Equal(["f0", "f1"], snapshot.Features);
        Assert.Equal(rows[^1], detector.LastValues);
        Assert.Equal(rows[188..].Select(row => row[0]), snapshot.Values[0], (a, b) => Math.Abs(a - b) < 0.1);
        Assert.Equal(rows[188..].Select(row => row.Length > 1 ? row[1] : double.NaN), snapshot.Values[1]);
        Assert.Equal(verdicts.Select(verdict => (double)(Half)(verdict.Score ?? double.NaN)), snapshot.Scores);
        Assert.Equal(verdicts.Select(verdict => verdict.Anomaly is not null), snapshot.Anomalies);
        Assert.True(snapshot.Anomalies[650 - 188]);
    }

    [Fact]
    public void A_refused_reading_names_its_fault_and_changes_nothing()
    {
        var detector = new Detector();
        Assert.Contains("finite", Assert.Throws<ArgumentException>(() => detector.Observe(["a"], [double.NaN])).Message);
        detector.Run(Signals.Noise(1, Detector.MaxFeatures));
        var before = detector.Save();

        Assert.True(detector.HasRoomFor(["f0"]));
        Assert.False(detector.HasRoomFor(["f0", "new"]));
        Assert.Contains("256 features", Assert.Throws<ArgumentException>(() => detector.Observe(["f0", "new"], [1, 2])).Message);
        Assert.Contains("2 names and 1 values", Assert.Throws<ArgumentException>(() => detector.Observe(["f0", "f1"], [1])).Message);
        Assert.Equal(before, detector.Save());
    }
}
