namespace IdkS.Core.Tests.Detection;

public class StreamFenceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(50)]
    public void Wandering_features_raise_chance_episodes_seldom_however_many_they_are(int features)
    {
        var episodes = Enumerable.Range(1, 3).Sum(seed =>
        {
            var levels = new double[features];
            var rows = Signals.Make(8000, seed, (_, random) =>
                [.. Enumerable.Range(0, features).Select(feature => (levels[feature] = (0.9 * levels[feature]) + random.Gaussian()) + random.Gaussian())]);
            return Signals.Run(rows).Count(verdict => verdict.Anomaly?.Episode == verdict.Reading);
        });

        Assert.InRange(episodes, 0, 5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void The_high_sensitivity_alarms_on_every_reading_that_the_normal_one_does(int features) => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var level = 0.0;
        var rows = Signals.Make(4000, seed, (_, random) => (level += random.Next(300) == 0 ? 8 * random.Gaussian() : 0) is var shared
            ? [.. Enumerable.Range(0, features).Select(feature => (feature % 2 == 0 ? shared : 0) + Math.Exp(random.Gaussian() / 2))]
            : []);

        var (normal, high) = (Signals.Run(rows).Alarms(), Signals.Run(rows, new() { Sensitivity = Sensitivity.High }).Alarms());

        Assert.NotEmpty(normal);
        Assert.Empty(normal.Except(high));
    });

    [Fact]
    public void A_valve_that_hops_between_two_levels_has_not_shifted() => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var rows = Signals.Make(8000, seed, (_, random) => 20 * random.Next(2) is var level ? [level + random.Gaussian(), level + random.Gaussian()] : []);

        Assert.DoesNotContain(Signals.Run(rows)[600..], verdict => verdict.Anomaly?.Kind == AnomalyKind.Shift);
    });
}
