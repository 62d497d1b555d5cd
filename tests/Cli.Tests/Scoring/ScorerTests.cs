using IdkS.Cli.Scoring;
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
    public void Saving_memory_among_many_streams_changes_no_result()
    {
        var rows = Rows(600, i => i > 100 ? "busy" : $"s{i}");
        bool IsBusy(FileRow row) => row.Reading.Stream == "busy";

        Assert.Equal(
            Scorer.Score(rows.Where(IsBusy), Method.Auto, Small).Select(Result),
            Scorer.Score(rows, Method.Auto, Small).Where(scored => IsBusy(scored.Row)).Select(Result));
    }

    private static (double?, double?, double?) Result(ScoredRow scored) => (scored.Normality, scored.Score, scored.Anomaly?.Severity);

    private static FileRow[] Rows(int count, Func<int, string> stream)
    {
        var random = new Random(2);
        FileRow Row(int i) => new(i, new(stream(i), null, ["a", "b"], [random.NextDouble(), random.NextDouble()]), null);
        return [.. Enumerable.Range(1, count).Select(Row)];
    }
}
