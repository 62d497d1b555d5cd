namespace IdkS.Core.Tests.State;

public class RoundTripTests
{
    [Fact]
    public void Saving_and_loading_at_every_reading_changes_no_bit() =>
        AssertUnbroken(new() { Window = 300, Step = 40, Partitionings = 18 }, 900, 1, _ => true);

    [Fact]
    public void Saving_and_loading_changes_no_bit_at_the_defaults() => AssertUnbroken(new(), 5000, 1, row => row % 67 == 0);

    [Fact]
    public void Saving_and_loading_changes_no_bit_under_random_settings()
    {
        var random = new Random(1);
        for (var seed = 0; seed < 60; seed++)
        {
            AssertUnbroken(RandomOptions(random), 900, seed, _ => random.Next(20) == 0, change: seed % 2 == 0 ? RandomOptions(random) : null);
        }
    }

    [Fact]
    public void Settings_and_names_of_any_kind_come_back()
    {
        string[] names = ["温度", "", "a\0b", "\ud800"];
        var options = new DetectorOptions { Seed = long.MinValue, SampleSize = 9, MinimumDeviations = names.ToDictionary(name => name, _ => 0.5) };
        var detector = new Detector(options);
        detector.Observe(names, [1, 2, 3, 4]);

        var loaded = Detector.Load(detector.Save());

        Assert.Equal(options, loaded.Options);
        Assert.Equal(detector.Features, loaded.Features, StringComparer.Ordinal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    [InlineData(256)]
    public void A_state_holds_little_beside_its_readings(int dimensions)
    {
        var detector = new Detector();
        foreach (var (row, values) in Signals.Noise(2327, dimensions).Index())
        {
            detector.Observe(Signals.Names(dimensions), values, Field.Devices.Monday.AddMinutes(5 * row), null);
        }

        var names = detector.Features.Sum(name => 1 + (2 * name.Length));

        // The service's envelope needs the last kilobyte of the 32.
        Assert.InRange(detector.Save().Length - names, 4 * dimensions * 2048, (dimensions * ((4 * (2048 + 100)) + (5 * 1024))) + (31 * 1024));
    }

    [Fact]
    public void A_loaded_state_builds_no_tables_until_it_completes_a_step()
    {
        var rows = Signals.Noise(2328, 3);
        var warm = new Detector();
        warm.Run(rows[..2230]);
        var cold = Detector.Load(warm.Save());

        cold.Run(rows[2230..^1]);
        Assert.InRange(cold.ApproximateBytes, 1, 200_000);
        cold.Run([rows[^1]]);
        Assert.Equal(warm.ApproximateBytes, cold.ApproximateBytes);
    }

    [Fact]
    public void A_frugal_detector_gives_the_same_bits_in_a_fraction_of_the_memory()
    {
        var rows = Signals.Noise(4000, 3);
        var (quick, frugal) = (new Detector(), new Detector());
        quick.Run(rows[..3000]);
        frugal.Run(rows[..3000]);

        frugal.Frugal = true;

        Assert.Equal(quick.Run(rows[3000..]).Spelt(), frugal.Run(rows[3000..]).Spelt());
        Assert.Equal(quick.Save(), frugal.Save());
        Assert.InRange(frugal.ApproximateBytes, 1, 140_000);
        Assert.InRange(quick.ApproximateBytes, 500_000, 750_000);
    }

    [Fact]
    public void A_young_stream_holds_memory_only_for_the_readings_that_it_has()
    {
        var rows = Signals.Noise(3000, 3);
        var (young, old) = (new Detector { Frugal = true }, new Detector { Frugal = true });

        young.Run(rows[..300]);
        old.Run(rows);

        Assert.InRange(young.ApproximateBytes, 1, old.ApproximateBytes * 2 / 3);
    }

    private static DetectorOptions RandomOptions(Random random)
    {
        var window = random.Next(2) == 0 ? random.Next(16, 70) : random.Next(70, 500);
        return new()
        {
            Window = window,
            Step = random.Next(3) switch { 0 => random.Next(1, 8), 1 => random.Next(1, window), _ => window },
            SampleSize = random.Next(2) == 0 ? null : random.Next(2, Math.Min(80, window)),
            Partitionings = random.Next(1, 14),
            Shingle = random.Next(2) == 0 ? 1 : random.Next(2, 30),
            Scaling = (Scaling)random.Next(2),
            Sensitivity = Sensitivity.High,
        };
    }

    // The signal has spikes, a far shift, growing noise, a switch and a late feature.
    private static void AssertUnbroken(DetectorOptions options, int length, int seed, Func<int, bool> restartAt, DetectorOptions change = null)
    {
        var rows = Signals.Make(length, seed, (row, random) => new[]
        {
            (row > length / 2 ? 1e9 : 0) + (random.Gaussian() * (random.Next(150) == 0 ? 30 : 1)),
            random.Gaussian() * (1 + (row / 200.0)),
            row / 70 % 2,
            random.NextDouble(),
        }[..(row < length / 3 ? 3 : 4)]);
        var (unbroken, restarted) = (new Detector(options), new Detector(options));
        var changeAt = new Random(seed).Next(length);
        foreach (var (index, row) in rows.Index())
        {
            if (change is not null && index == changeAt)
            {
                unbroken.Reconfigure(change);
                restarted.Reconfigure(change);
            }

            restarted = restartAt(index) ? Detector.Load(restarted.Save()) : restarted;
            var verdicts = unbroken.Run([row]);
            verdicts.AssertFinite();
            Assert.Equal(verdicts.Spelt(), restarted.Run([row]).Spelt());
        }

        Assert.Equal(unbroken.Save(), restarted.Save());
    }
}
