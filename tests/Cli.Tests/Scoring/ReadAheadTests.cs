using IdkS.Cli.Scoring;

namespace IdkS.Cli.Tests.Scoring;

public sealed class ReadAheadTests
{
    [Fact]
    public async Task Every_item_comes_once_and_in_order_however_the_size_changes()
    {
        var (random, ahead) = (new Random(1), new ReadAhead<int>(Enumerable.Range(0, 50_000)) { Size = 10 });
        List<int> Take(List<int> batch)
        {
            ahead.Size = random.Next(1, 100);
            return batch;
        }

        var all = await Task.Run(() => ahead.Batches().SelectMany(Take).ToList()).WaitAsync(TimeSpan.FromMinutes(2));

        Assert.Equal(Enumerable.Range(0, 50_000), all);
    }

    [Fact]
    public void An_error_comes_after_the_items_before_it()
    {
        List<int> taken = [];
        var ahead = new ReadAhead<int>(Enumerable.Range(-5, 9).Select(number => 60 / number));

        Assert.Throws<DivideByZeroException>(() => ahead.Batches().All(batch => batch.TrueForAll(Add)));

        Assert.Equal([-12, -15, -20, -30, -60], taken);

        bool Add(int item)
        {
            taken.Add(item);
            return true;
        }
    }
}
