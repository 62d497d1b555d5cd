namespace IdkS.Core.Tests.State;

/// <summary>Each fixture is a state as its format version wrote it. Never write one again: add one for each new version.</summary>
public class ReleasedFormatTests
{
    [Fact]
    public void Version_1_opens_whole_and_goes_on_detecting()
    {
        var detector = Detector.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "State/Fixtures/version-1.bin")));
        var snapshot = detector.Snapshot();

        // The fixture has seen rows 0 to 2,499 of this signal, with 500 in place of the last level.
        static double[] Row(int row) => [row * 37 % 101, row / 50 % 2];
        Assert.Equal(new() { Seed = 5, Shingle = 2, MinimumDeviations = new Dictionary<string, double> { ["level"] = 0.5 } }, detector.Options);
        Assert.Equal(["level", "valve"], detector.Features);
        Assert.Equal((2500, true, 453), (detector.Readings, detector.IsReady, snapshot.FirstReading));
        Assert.Equal([.. Enumerable.Range(452, 2047).Select(row => Row(row)[0]), 500], snapshot.Values[0]);
        Assert.Equal(Enumerable.Range(452, 2048).Select(row => Row(row)[1]), snapshot.Values[1]);
        Assert.Equal(2047, Array.IndexOf(snapshot.Anomalies, true));
        Assert.All(snapshot.Scores, score => Assert.True(double.IsFinite(score)));

        Verdict[] later = [.. Enumerable.Range(2500, 500).Select(row => detector.Observe(["level", "valve"], row == 2501 ? [-4000, 0] : Row(row)))];
        Assert.All(later.Alarms(), row => Assert.InRange(row, 2500, 2502));
        Assert.Equal(2500, later[1].Anomaly.Episode);
    }
}
