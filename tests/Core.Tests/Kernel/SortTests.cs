using IdkS.Kernel;

namespace IdkS.Core.Tests.Kernel;

public sealed class SortTests
{
    [Fact]
    public void Ranking_gives_what_a_sort_does_with_ties_and_at_any_length()
    {
        var random = new Random(1);
        for (var length = 0; length < 300; length++)
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => (random.Next(length) - (length / 2)) * 1e13)];
            var expected = values.Order().ToArray();

            Statistics.Sort(values);

            Assert.Equal(expected, values);
        }
    }
}
