using IdkS.Cli.Reporting;

namespace IdkS.Cli.Tests.Reporting;

public sealed class TraceTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(100)]
    [InlineData(5000)]
    public void Every_value_lies_between_the_points_around_it_and_chosen_readings_stay_exact(int stretch)
    {
        var random = new Random(stretch);
        var samples = Enumerable.Range(1, 3001)
            .Select(number => new Sample(3 * number, number, [random.NextDouble(), Math.Tan(random.Next())]))
            .ToList();
        var keptWhole = Enumerable.Range(0, 20).Select(_ => random.NextInt64(1, samples.Count + 1)).ToHashSet();
        var trace = new Trace(series: 2, samples.Count, stretch, (number, _) => keptWhole.Contains(number));

        samples.ForEach(trace.Add);

        Assert.InRange(trace.Points.Count, 2, (2 * samples.Count / stretch) + (3 * keptWhole.Count) + 2);
        Assert.Equal(trace.Points.Select(point => point.Row).Distinct().Order(), trace.Points.Select(point => point.Row));
        Assert.All(keptWhole, number =>
            Assert.Equal(samples[(int)number - 1].Series, trace.Points.Single(point => point.Time == number).Series));
        Assert.All(samples, sample =>
        {
            var at = trace.Points.FindIndex(point => point.Row >= sample.Row);
            var around = trace.Points.Take(Math.Max(0, at - 1)..(at + 2)).Select(point => point.Series[1]).ToList();
            Assert.InRange(sample.Series[1], around.Min(), around.Max());
        });
    }

    [Fact]
    public void Extremes_keep_their_order_and_a_late_feature_starts_where_it_appears()
    {
        var trace = new Trace(series: 2, readings: 8, stretch: 4, (_, _) => false);
        double[][] rows = [[double.NaN], [9], [1], [5], [2], [0, 7], [8, 7], [3, 6]];

        foreach (var (index, row) in rows.Index())
        {
            trace.Add(new Sample(index + 1, null, row));
        }

        Assert.Equal([[9, double.NaN], [1, double.NaN], [0, 7], [8, 6]], trace.Points.Select(point => point.Series));
    }
}
