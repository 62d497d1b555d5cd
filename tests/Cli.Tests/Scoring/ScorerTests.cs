using IdkS.Cli.Scoring;
using IdkS.Service.Rules;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Tests.Scoring;

public class ScorerTests
{
    private static readonly DetectorOptions Small = new() { Window = 128, Step = 20, Partitionings = 12 };

    [Theory]
    [InlineData("auto")]
    [InlineData("paper")]
    [InlineData("retrain")]
    [InlineData("offline")]
    public void Streams_that_share_a_file_score_as_they_would_alone_and_keep_their_order(string name)
    {
        var method = Enum.Parse<Method>(name, ignoreCase: true);
        var random = new Random(1);
        var rows = Rows(1500, i => i == 3 ? "lone" : i % 97 == 0 ? "rare" : $"s{random.Next(2)}");

        var together = Scorer.Score(rows, method, Small).ToArray();

        Assert.Equal(rows, together.Select(scored => scored.Row));
        Assert.All(together.GroupBy(scored => scored.Row.Reading.Stream), stream =>
            Assert.Equal(Scorer.Score(stream.Select(scored => scored.Row), method, Small).Select(Result), stream.Select(Result)));
    }

    [Fact]
    public void Streams_that_wait_on_disk_between_batches_score_as_they_would_in_memory()
    {
        var rows = Rows(1500, i => i > StreamScorers.LiveStreams ? $"busy{i % 3}" : $"s{i}");
        using var samples = new SampleSpool();
        using var scorers = new StreamScorers(Small, RuleBook.Empty, samples);

        var scored = rows.Chunk(37).SelectMany(batch => scorers.Score([.. batch]).Select(Result)).ToList();

        Assert.Equal(Scorer.Score(rows, Method.Auto, Small).Select(Result), scored);
        Assert.NotNull(scored[^1].Item2);
    }

    private static (double?, double?, double?) Result(ScoredRow scored) => (scored.Normality, scored.Score, scored.Anomaly?.Severity);

    private static FileRow[] Rows(int count, Func<int, string> stream)
    {
        var random = new Random(2);
        FileRow Row(int i) => new(i, new(stream(i), null, ["a", "b"], [random.NextDouble(), random.NextDouble()]), null);
        return [.. Enumerable.Range(1, count).Select(Row)];
    }
}
