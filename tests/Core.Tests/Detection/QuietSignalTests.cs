namespace IdkS.Core.Tests.Detection;

public class QuietSignalTests
{
    private static readonly Dictionary<string, Func<int, Random, double[]>> Healthy = new()
    {
        ["uniform"] = (_, random) => [random.NextDouble()],
        ["uniform, four features"] = (_, random) => [random.NextDouble(), random.NextDouble(), random.NextDouble(), random.NextDouble()],
        ["periodic"] = (row, random) => [Math.Sin(row / 16.0) + (0.05 * random.Gaussian())],
        ["periodic without noise"] = (row, _) => [Math.Sin(Math.Tau * row / 50), Math.Cos(Math.Tau * row / 50)],
        ["daily cycle by the minute"] = (row, random) => [Math.Sin(Math.Tau * row / 1440) + (0.02 * random.Gaussian())],
        ["slow drift"] = (row, random) => [(row * 0.002) + random.Gaussian(), random.Gaussian()],
        ["meter that only counts up"] = (row, random) => [1e9 + (row * 10.0) + random.Gaussian()],
        ["correlated"] = (_, random) =>
            random.Gaussian() is var load ? [load + (0.1 * random.Gaussian()), (3 * load) + (0.3 * random.Gaussian())] : [],
        ["on/off at random"] = (_, random) => [random.Next(2)],
        ["seldom on"] = (_, random) => [random.NextDouble() < 0.02 ? 1 : 0],
        ["on/off in spells"] = (row, _) => [row / 100 % 2],
        ["pump with two noisy levels"] = (row, random) => [(row / 120 % 2 * 50) + random.Gaussian(), random.Gaussian()],
        ["pump with long spells"] = (row, random) => [((row + 600) / 700 % 2 * 50) + random.Gaussian(), random.Gaussian()],
        ["coarsely rounded"] = (_, random) => [Math.Round(20 + (0.4 * random.Gaussian())), Math.Round(0.3 * random.Gaussian())],
        ["rounded and drifting"] = (row, random) => [Math.Round(2 * ((row * 0.0005) + (0.2 * random.Gaussian()))) / 2],
    };

    public static TheoryData<string> HealthyNames => [.. Healthy.Keys];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(50)]
    public void Gaussian_noise_raises_at_most_two_alarms_in_10000(int dimensions) => AssertQuiet(Signals.Noise(30_000, dimensions, seed: dimensions));

    [Theory]
    [MemberData(nameof(HealthyNames))]
    public void A_healthy_signal_raises_at_most_two_alarms_in_10000(string name) => AssertQuiet(Signals.Make(30_000, 1, Healthy[name]));

    [Fact]
    public void A_constant_signal_is_wholly_normal()
    {
        var verdicts = Signals.Run(Signals.Make(5000, 1, (_, _) => [5, 0.1, -2e12]));

        Assert.All(verdicts[256..], verdict => Assert.Equal(new(verdict.Reading, 1, 0, null), verdict));
    }

    [Fact]
    public void A_switch_that_rests_longer_than_the_window_alarms_only_until_its_steps_are_known()
    {
        var alarms = Signals.Run(Signals.Make(30_000, 1, (row, _) => [row / 3000 % 2])).Alarms();

        Assert.Equal([1, 3], alarms.Select(row => row / 3000).Distinct());
    }

    [Fact]
    public void A_feature_that_wakes_up_is_news_only_briefly()
    {
        var alarms = Signals.Run(Signals.Make(6000, 1, (row, random) => [row < 3000 ? 0 : random.Gaussian(), random.Gaussian()])).Alarms();

        Assert.Equal(3000, alarms[0]);
        Assert.InRange(alarms.Length, 1, 30);
    }

    [Fact]
    public void Scores_start_after_256_readings()
    {
        var detector = new Detector();

        Assert.All(detector.Run(Signals.Noise(255, 2)), verdict => Assert.Equal(new(verdict.Reading, null, null, null), verdict));
        Assert.False(detector.IsReady);
        Assert.Null(detector.Run([[0, 0]])[0].Score);
        Assert.True(detector.IsReady);
        Assert.Equal(256, detector.WarmUpReadings);
        Assert.NotNull(detector.Run([[0, 0]])[0].Score);
    }

    [Theory]
    [MemberData(nameof(HealthyNames))]
    public void No_burst_of_alarms_comes_while_the_window_grows(string name)
    {
        var episodes = Enumerable.Range(1, 10).Sum(seed =>
            Signals.Run(Signals.Make(2256, seed, Healthy[name]))[256..].Count(verdict => verdict.Anomaly?.Episode == verdict.Reading));

        Assert.InRange(episodes, 0, 5);
    }

    private static void AssertQuiet(double[][] rows)
    {
        var verdicts = Signals.Run(rows);

        verdicts.AssertFinite();
        Assert.InRange(verdicts.Alarms().Length, 0, 2 * rows.Length / 10_000);
    }
}
