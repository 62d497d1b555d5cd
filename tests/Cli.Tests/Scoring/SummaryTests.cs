using IdkS.Cli.Scoring;

namespace IdkS.Cli.Tests.Scoring;

public class SummaryTests
{
    [Fact]
    public void The_peaks_of_the_most_severe_episodes_are_told_in_order_and_as_text()
    {
        var summary = new Summary(raisesAlarms: true, hasLabels: false);

        // Twelve episodes of three rows. Each peaks in its middle, and higher than the one before.
        for (var row = 0; row < 36; row++)
        {
            var anomaly = new Anomaly(row % 3 == 1 ? row / 64.0 : 0, row / 3, [new("\u001bx", 2, 1, 1)]);
            summary.Add(new(new(row, new("a", null, ["x"], [2]), null), 0, 1, anomaly));
        }

        var lines = summary.Lines(incidents: []).ToArray();
        Assert.Equal(
            Enumerable.Range(2, 10).Select(episode => $"  Row {(3 * episode) + 1}"),
            lines[1..^1].Select(line => line.Split(',')[0]));
        Assert.Equal(@"  Row 34, severity 0.53: \u001bx read 2, where about 1 was expected.", lines[^2]);
        Assert.Contains("10 most severe", lines[^1]);
    }
}
