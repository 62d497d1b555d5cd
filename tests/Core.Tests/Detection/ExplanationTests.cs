namespace IdkS.Core.Tests.Detection;

public class ExplanationTests
{
    [Fact]
    public void A_small_feature_beside_a_large_one_alarms_and_is_named()
    {
        var detector = new Detector();
        var random = new Random(1);
        Verdict Observe(double vibration) => detector.Observe(["pressure", "vibration"], [101_325 + (500 * random.Gaussian()), vibration]);
        for (var row = 0; row < 2500; row++)
        {
            Observe(0.02 + (0.002 * random.Gaussian()));
        }

        var cause = Assert.Single(Observe(0.2).Anomaly.Features);

        Assert.Equal(("vibration", 0.2), (cause.Name, cause.Value));
        Assert.Equal(0.02, cause.Expected, 0.002);
        Assert.InRange(cause.Share, 0.99, 1);
    }

    [Fact]
    public void A_feature_that_breaks_away_within_its_range_is_named_with_what_the_others_imply()
    {
        var rows = Signals.Make(2503, 1, (row, random) =>
        {
            var load = row < 2500 ? random.NextDouble() : 0.2;
            double Noisy(double value) => value + (0.01 * random.Gaussian());
            return [Noisy(load), 10 * Noisy(row < 2500 ? load : 0.7), Noisy(-load)];
        });

        var cause = Signals.Run(rows)[2500].Anomaly.Features[0];

        Assert.Equal("f1", cause.Name);
        Assert.Equal(2, cause.Expected, 0.2);
        Assert.InRange(cause.Share, 0.9, 1);
    }

    [Fact]
    public void Several_causes_come_largest_first_and_at_most_five()
    {
        var rows = Signals.Noise(2501, 10);
        rows[2500] = [0, 45, 0, 130, 65, 0, 90, 20, 180, 0];

        var causes = Signals.Run(rows)[2500].Anomaly.Features;

        Assert.Equal(["f8", "f3", "f6", "f4", "f1"], causes.Select(cause => cause.Name));
        Assert.Equal(63_650.0 / 64_050, causes.Sum(cause => cause.Share), 0.02);
    }

    [Fact]
    public void After_a_constant_a_larger_change_is_more_severe()
    {
        var anomalies = After(Signals.Make(3000, 1, (_, _) => [5, 10, 2]), [5, 10, 3], [5, 10, 300]).Select(verdict => verdict.Anomaly).ToArray();

        Assert.True(anomalies[1].Severity > anomalies[0].Severity + 0.2);
        Assert.Equal(new("f2", 300, 2, 1), Assert.Single(anomalies[1].Features));
    }

    [Fact]
    public void Severity_and_score_keep_growing_with_the_deviation()
    {
        var verdicts = After(Signals.Noise(2500, 2), [8, 0], [10, 0], [60, 0], [600, 0], [6e4, 0], [6e8, 0], [6e15, 0]);

        Assert.All(verdicts.Zip(verdicts.Skip(1)), pair =>
            Assert.True(pair.Second.Anomaly.Severity > pair.First.Anomaly.Severity && pair.Second.Score > pair.First.Score));
    }

    [Fact]
    public void A_lesser_spike_that_only_the_kernel_sees_is_less_severe()
    {
        var rows = Signals.Noise(1002, 3);
        (rows[1000][0], rows[1001][0]) = (40, 20);

        var verdicts = Signals.Run(rows);

        Assert.InRange(verdicts[1001].Anomaly.Severity, 0.5, verdicts[1000].Anomaly.Severity);
    }

    private static Verdict[] After(double[][] history, params double[][] alternatives)
    {
        var detector = new Detector();
        detector.Run(history);
        return [.. alternatives.Select(row => Detector.Load(detector.Save()).Run([row])[0])];
    }
}
