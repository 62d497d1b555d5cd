namespace IdkS.Core.Tests.Detection;

public class SettingsTests
{
    private static readonly Dictionary<string, DetectorOptions> Changes = new()
    {
        ["sensitivity"] = new() { Sensitivity = Sensitivity.Low },
        ["shingle"] = new() { Shingle = 6 },
        ["longer window"] = new() { Window = 4096 },
        ["shorter window and step"] = new() { Window = 700, Step = 33 },
        ["one sample size"] = new() { SampleSize = 32, Partitionings = 50, Seed = 9 },
    };

    public static TheoryData<string> ChangeNames => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(ChangeNames))]
    public void Changing_settings_keeps_the_window_and_causes_no_alarms(string change)
    {
        var rows = Signals.Noise(5000, 2);
        rows[3010][0] = 40;
        var detector = new Detector();
        detector.Run(rows[..3000]);
        var before = detector.Snapshot();

        detector.Reconfigure(Changes[change]);

        Assert.Equal(Changes[change], detector.Options);
        Assert.True(detector.IsReady);
        Assert.Equal(before.Values[0][^700..], detector.Snapshot().Values[0][^700..]);
        Assert.Equal(before.Scores[^700..], detector.Snapshot().Scores[^700..]);
        Assert.Equal([3010], Detector.Load(detector.Save()).Run(rows[3000..]).Alarms());
    }

    [Fact]
    public void Higher_sensitivity_adds_alarms_and_leaves_scores_alone()
    {
        var rows = Signals.Make(10_000, 1, (_, random) => [random.Gaussian() / Math.Sqrt(random.NextDouble()), random.Gaussian()]);

        var runs = Enum.GetValues<Sensitivity>().Select(level => Signals.Run(rows, new() { Sensitivity = level })).ToArray();

        Assert.InRange(runs[1].Alarms().Length, runs[0].Alarms().Length + 1, runs[2].Alarms().Length - 1);
        Assert.Equal(runs[0][256..].Select(verdict => verdict.Score), runs[2][256..].Select(verdict => verdict.Score));
    }

    [Fact]
    public void A_minimum_deviation_silences_only_small_deviations_of_its_own_feature()
    {
        var rows = Signals.Make(3000, 1, (_, random) => [20 + (0.01 * random.Gaussian()), random.Gaussian()]);
        (rows[2400][0], rows[2600][0], rows[2800][1], rows[2900]) = (21, 23, 12, [21, 12]);

        var verdicts = Signals.Run(rows, new() { MinimumDeviations = new Dictionary<string, double> { ["f0"] = 2 } });

        Assert.Equal([2400, 2600, 2800, 2900], Signals.Run(rows).Alarms());
        Assert.Equal([2600, 2800, 2900], verdicts.Alarms());
        Assert.Equal("f1", Assert.Single(verdicts[2900].Anomaly.Features).Name);
    }

    [Fact]
    public void A_tolerated_spike_is_not_blamed_on_other_features() => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var rows = Signals.Noise(601, 3, seed);
        rows[600][0] = 500;

        Assert.Null(Signals.Run(rows, new() { MinimumDeviations = new Dictionary<string, double> { ["f0"] = 600 } })[600].Anomaly);
    });

    [Fact]
    public void Without_scaling_the_larger_unit_rules_the_score()
    {
        var rows = Signals.Make(2501, 1, (row, random) => row < 2500 ? [1000 * random.Gaussian(), random.Gaussian()] : [0, 10]);

        Assert.InRange(Signals.Run(rows, new() { Scaling = Scaling.None })[2500].Normality.Value, 0.1, 1);
        Assert.InRange(Signals.Run(rows)[2500].Normality.Value, 0, 0.01);
    }

    [Theory]
    [InlineData(15, 1, null, 1, "Window is 15; it must be from 16 to 32768.")]
    [InlineData(64, 65, null, 1, "Step is 65; it must be from 1 to 64.")]
    [InlineData(64, 1, 64, 1, "SampleSize is 64; it must be from 2 to 63.")]
    [InlineData(64, 1, null, 0, "Shingle is 0; it must be from 1 to 64.")]
    public void A_bad_setting_is_named_with_its_range(int window, int step, int? sampleSize, int shingle, string message)
    {
        var options = new DetectorOptions { Window = window, Step = step, SampleSize = sampleSize, Shingle = shingle };

        Assert.Equal(message, Assert.Throws<ArgumentException>(() => new Detector(options)).Message);
        Assert.Equal(message, Assert.Throws<ArgumentException>(() => new Detector().Reconfigure(options)).Message);
    }

    [Fact]
    public void Options_compare_by_value()
    {
        static DetectorOptions With(double deviation) => new() { MinimumDeviations = new Dictionary<string, double> { ["a"] = deviation } };

        Assert.Equal(With(1), With(1));
        Assert.NotEqual(With(1), With(2));
        Assert.NotEqual(With(1), new());
    }
}
