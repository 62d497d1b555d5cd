using IdkS.Kernel.Vectors;

namespace IdkS.Core.Tests.Detection;

public class InvarianceTests
{
    private static readonly double[][] Rows = Signals.Make(4000, 1, (row, random) =>
        [random.Gaussian() + (row % 900 == 899 ? 12 : 0), Math.Round(3 * random.Gaussian()), Math.Sin(row / 30.0) * (1 + (row / 1500.0)), 4]);

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1.8, 32)]
    [InlineData(1e-12, 0)]
    [InlineData(1e20, 0)]
    [InlineData(1, 1e9)]
    public void Units_and_offsets_change_nothing_but_rounding(double unit, double offset)
    {
        var plain = Signals.Run(Rows)[256..];
        var converted = Signals.Run(Rows.Select(row =>
            new[] { (row[0] * unit) + offset, (row[1] * unit) - offset, row[2], (row[3] * unit) + offset }))[256..];

        Assert.Equal(4, plain.Alarms().Length);
        Assert.Equal(plain.Alarms(), converted.Alarms());
        Assert.All(plain.Zip(converted), pair =>
        {
            Assert.Equal(pair.First.Score.Value, pair.Second.Score.Value, 0.1);
            Assert.Equal(pair.First.Anomaly?.Severity ?? 0, pair.Second.Anomaly?.Severity ?? 0, 1e-4);
        });
        Assert.InRange(plain.Zip(converted).Average(pair => Math.Abs(pair.First.Score.Value - pair.Second.Score.Value)), 0, 1e-4);
    }

    [Fact]
    public void The_order_of_features_changes_no_bit()
    {
        var (detector, random) = (new Detector(), new Random(1));
        var shuffled = Rows.Select(row =>
        {
            int[] order = [0, 1, 2, 3];
            random.Shuffle(order);
            return detector.Observe([.. order.Select(index => $"f{index}")], [.. order.Select(index => row[index])]);
        });

        Assert.Equal(Signals.Run(Rows).Spelt(), shuffled.Spelt());
    }

    [Fact]
    public void The_names_of_features_change_no_score()
    {
        var detector = new Detector();

        Assert.Equal(Signals.Run(Rows).Select(verdict => verdict.Score), Rows.Select(row => detector.Observe(["z", "B", "a", "温度"], row).Score));
    }

    [Fact]
    public void Every_vector_width_gives_the_same_bits()
    {
        var runs = Geometry.Widths.Select(width => new Detector(new(), width))
            .Select(detector => (Said: detector.Run(Rows).Spelt(), State: detector.Save())).ToArray();

        Assert.Equal([16, 8, 4, 1], Geometry.Widths.Select(width => width.Lanes));
        Assert.All(runs, run => Assert.Equal(runs[0].Said, run.Said));
        Assert.All(runs, run => Assert.Equal(runs[0].State, run.State));
    }

    [Fact]
    public void A_quiet_reading_allocates_nothing_even_when_it_completes_a_step()
    {
        var (detector, names) = (new Detector(), Signals.Names(5));
        var rows = Signals.Noise(6000, 5);
        detector.Run(rows[..3000]);

        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var row = 3000; row < rows.Length; row++)
        {
            detector.Observe(names, rows[row]);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
