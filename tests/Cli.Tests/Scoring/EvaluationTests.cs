using IdkS.Cli.Scoring;

namespace IdkS.Cli.Tests.Scoring;

public class EvaluationTests
{
    [Fact]
    public void Auc_is_the_share_of_pairs_ranked_rightly_with_ties_as_halves()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            double[] scores = [0, 1, .. Enumerable.Range(0, 40).Select(_ => random.Next(10) == 0 ? double.NaN : random.Next(6))];
            bool[] labels = [true, false, .. Enumerable.Range(0, 40).Select(_ => random.Next(4) == 0)];
            var scored = scores.Zip(labels).Where(row => !double.IsNaN(row.First)).ToLookup(row => row.Second, row => row.First);

            var pairs = scored[true].SelectMany(_ => scored[false], (anomaly, normal) => (Math.Sign(anomaly - normal) + 1) / 2.0);

            Assert.Equal(pairs.Average(), RocCurve.Of(scores, labels)!.Auc, 1e-12);
        }
    }

    [Fact]
    public void One_class_has_no_curve() => Assert.Null(RocCurve.Of([1, 2, double.NaN], [false, false, true]));

    [Fact]
    public void Incidents_and_false_episodes_are_counted_within_each_stream()
    {
        const string Labels = "..11..111.........................1";
        const string Alarms = "!..!......!..........!.........!...";
        var evaluation = new Evaluation();
        for (var i = 0; i < Labels.Length; i++)
        {
            evaluation.Add("a", (2 * i) + 1, Labels[i] == '1', 0, Alarms[i] == '!');
            evaluation.Add("b", (2 * i) + 2, label: false, 0, alarm: false);
        }

        Assert.Equal([new("a", 5, 7, true), new("a", 13, 17, false), new("a", 69, 69, false)], evaluation.Incidents);
        Assert.Equal([new("a", 1, 21), new("a", 43, 63)], evaluation.FalseEpisodes);
    }
}
