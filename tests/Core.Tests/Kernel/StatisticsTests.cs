using IdkS.Kernel;

namespace IdkS.Core.Tests.Kernel;

public class StatisticsTests
{
    [Fact]
    public void Summaries_agree_with_their_definitions_at_every_length()
    {
        var random = new Random(1);
        for (var length = 1; length <= 70; length++)
        {
            float[] values = [.. Enumerable.Range(0, length).Select(_ => (float)random.Next(1 + (length / 2)))];

            Assert.Equal(values.Order(), values.Select((_, index) => Statistics.Ranked(values, index)));
            Assert.Equal(values.Sum(value => value - 3), Statistics.SumOfDifferences(values, 3));
            var distances = values.Select(value => Math.Abs(value - 3)).ToArray();
            Assert.Equal((distances.Sum() / length, distances.Max()), Statistics.Distances(values, 3));
        }
    }
}
