namespace IdkS.Core.Tests.Paper;

public class PaperScorerTests
{
    private static readonly DetectorOptions Small = new() { Window = 300, Step = 70 };

    [Theory]
    [InlineData("Paper", 1)]
    [InlineData("Paper", 3)]
    [InlineData("Retrain", 1)]
    [InlineData("Offline", 1)]
    [InlineData("Offline", 3)]
    public void Every_reading_gets_one_normality_and_outliers_get_the_lowest(string method, int shingle)
    {
        var rows = Signals.Noise(1013, 3);
        int[] outliers = [100, 600, 1005];
        rows[100][0] = rows[600][1] = rows[1005][2] = 30;

        var normalities = Score(Enum.Parse<PaperMethod>(method), Small with { Shingle = shingle }, rows);

        Assert.Equal(rows.Length, normalities.Length);
        Assert.All(outliers, row => Assert.InRange(normalities[row], 0, normalities.Order().ElementAt(20)));
    }

    [Fact]
    public void Scores_come_with_the_first_window_and_then_with_each_step()
    {
        var scorer = new PaperScorer(PaperMethod.Paper, Small);

        var batches = Signals.Noise(450, 1).Select((row, index) => (Reading: index + 1, scorer.Add(["x"], row).Length))
            .Where(batch => batch.Length > 0);

        Assert.Equal([(300, 300), (370, 70), (440, 70)], batches);
        Assert.Equal(10, scorer.Finish().Length);
        Assert.Equal(0, scorer.Finish().Length);
    }

    [Fact]
    public void The_incremental_update_scores_like_retraining()
    {
        var rows = Signals.Make(3000, 1, (row, random) => [random.Gaussian() + (row / 300.0), random.Gaussian()]);
        var options = Small with { Partitionings = 1000 };

        var (incremental, retrained) = (Score(PaperMethod.Paper, options, rows), Score(PaperMethod.Retrain, options, rows));

        Assert.NotEqual(incremental, retrained);
        Assert.InRange(incremental.Zip(retrained, (a, b) => Math.Abs(a - b)).Average(), 0, 0.05 * retrained.Average());
    }

    [Fact]
    public void Offline_remembers_what_a_window_has_forgotten()
    {
        var rows = Signals.Make(2001, 1, (row, random) => [row == 2000 ? 0 : random.Gaussian() + (row < 1000 ? 0 : 50)]);

        Assert.InRange(Score(PaperMethod.Offline, Small, rows)[2000], 0.05, 1);
        Assert.InRange(Score(PaperMethod.Paper, Small, rows)[2000], 0, 0.001);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void A_stream_shorter_than_the_sample_size_is_still_scored(int length) => Assert.All(Enum.GetValues<PaperMethod>(), method =>
        Assert.Equal(Enumerable.Repeat(1.0 / length, length), Score(method, Small, Signals.Noise(length, 2)), (a, b) => Math.Abs(a - b) < 1e-9));

    private static double[] Score(PaperMethod method, DetectorOptions options, double[][] rows)
    {
        var scorer = new PaperScorer(method, options);
        return [.. rows.SelectMany(row => scorer.Add(Signals.Names(row.Length), row).ToArray()), .. scorer.Finish()];
    }
}
