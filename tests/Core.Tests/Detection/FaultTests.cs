namespace IdkS.Core.Tests.Detection;

public class FaultTests
{
    [Fact]
    public void A_7_in_an_on_off_signal_alarms()
    {
        var rows = Signals.Make(3000, 1, (row, random) => [row == 2500 ? 7 : random.Next(2)]);

        Assert.Equal([2500], Signals.Run(rows).Alarms());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_clear_spike_alarms_for_each_of_100_seeds(int dimensions) => Assert.All(Enumerable.Range(1, 100), seed =>
    {
        var rows = Signals.Noise(2301, dimensions, seed);
        rows[2300][0] = 8;

        Assert.Equal("f0", Signals.Run(rows, new() { Seed = seed })[2300].Anomaly?.Features[0].Name);
    });

    [Fact]
    public void One_sensor_among_50_is_not_drowned()
    {
        var rows = Signals.Noise(3000, 50);
        rows[2500][17] = -8;

        Assert.Equal("f17", Signals.Run(rows)[2500].Anomaly?.Features[0].Name);
    }

    [Fact]
    public void One_reading_that_breaks_a_correlation_within_range_alarms_on_every_seed() => Assert.All(Enumerable.Range(1, 40), seed =>
    {
        var rows = Signals.Make(2501, seed, (_, random) => random.Gaussian() is var load ? [load, load + (0.1 * random.Gaussian())] : []);
        rows[2500] = [2, -2];

        Assert.Equal(AnomalyKind.Relation, Signals.Run(rows)[2500].Anomaly?.Kind);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(10)]
    public void Two_close_spikes_both_alarm_in_one_episode(int apart)
    {
        var rows = Signals.Noise(3000, 2);
        rows[2500][0] = rows[2500 + apart][0] = 10;

        var verdicts = Signals.Run(rows);

        Assert.Equal([2500, 2500 + apart], verdicts.Alarms());
        Assert.All(verdicts.Alarms(), row => Assert.Equal(2501, verdicts[row].Anomaly.Episode));
    }

    [Fact]
    public void Earlier_spikes_hide_no_later_ones_until_they_are_a_habit_and_never_a_larger_one()
    {
        var rows = Signals.Make(8000, 1, (row, random) => [row > 2000 && row % 250 == 0 ? 10 : random.Gaussian(), random.Gaussian()]);
        rows[7900][0] = 25;

        var verdicts = Signals.Run(rows);

        Assert.Equal([2250, 2500, 2750, 3000], verdicts.Alarms()[..4]);
        Assert.Equal([7900], verdicts.Alarms().Where(row => row > 5000));
        Assert.All(verdicts.Alarms(), row => Assert.Equal(row + 1, verdicts[row].Anomaly.Episode));
    }

    [Fact]
    public void Spikes_of_different_sizes_in_a_constant_are_not_taken_for_its_step()
    {
        var spikes = new Dictionary<int, double> { [1000] = 1e200, [1500] = 300, [2000] = 3, [2500] = 50 };

        Assert.Equal(spikes.Keys, Signals.Run(Signals.Make(3000, 1, (row, _) => [spikes.GetValueOrDefault(row, 2)])).Alarms());
    }

    [Fact]
    public void A_deviation_of_15_on_a_billion_alarms()
    {
        var rows = Signals.Make(3000, 1, (row, random) => [1e9 + (row == 2500 ? 15 : random.Gaussian())]);

        var verdicts = Signals.Run(rows);

        Assert.Equal([2500], verdicts.Alarms());
        Assert.Equal(1e9 + 15, verdicts[2500].Anomaly.Features[0].Value);
        Assert.Equal(1e9, verdicts[2500].Anomaly.Features[0].Expected, 1.0);
    }

    [Theory]
    [InlineData(0, 1e200)]
    [InlineData(1, -1e200)]
    [InlineData(2, double.MaxValue)]
    [InlineData(60, 1e200)]
    [InlineData(200, 1e12)]
    [InlineData(2200, 1e200)]
    [InlineData(2200, double.MinValue)]
    public void One_wild_reading_neither_blinds_the_detector_nor_breaks_a_score(int wildRow, double wild)
    {
        var rows = Signals.Noise(5000, 2);
        int[] spikes = [Math.Max(600, wildRow + 20), wildRow + 1000, 4900];
        rows[wildRow][0] = wild;
        Array.ForEach(spikes, row => rows[row][0] = 10);

        var verdicts = Signals.Run(rows);

        verdicts.AssertFinite();
        Assert.Equal(wildRow < 32 ? spikes : [wildRow, .. spikes], verdicts.Alarms());
    }

    [Fact]
    public void No_finite_values_whatever_break_a_score_or_the_saved_state()
    {
        double[] extremes = [double.MaxValue, double.MinValue, 1e200, -1e38, 1e-300, double.Epsilon, 0, 1, 1e-42, 3e35];
        for (var seed = 0; seed < 40; seed++)
        {
            var spell = 1 << (seed % 10);
            var rows = Signals.Make(1200, seed, (row, random) =>
                [extremes[(seed + (row / spell)) % extremes.Length], extremes[random.Next(extremes.Length)] * random.NextDouble(), random.Gaussian()]);
            var detector = new Detector(
                new() { Window = 300, Sensitivity = Sensitivity.High, Scaling = (Scaling)(seed / 10 % 2), Shingle = 1 + (seed / 20) });

            foreach (var batch in rows.Chunk(97))
            {
                detector.Run(batch).AssertFinite();
                detector = Detector.Load(detector.Save());
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(20)]
    public void A_lasting_shift_is_one_episode_at_its_onset_then_learnt(int dimensions) => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var rows = Signals.Noise(5500, dimensions, seed);
        var onset = 2500 + (seed * 13);
        Array.ForEach(rows[onset..], row => row[0] += 10);

        var verdicts = Signals.Run(rows);
        var alarms = verdicts.Alarms().Where(row => row > 2048).ToArray();

        Assert.Equal(onset, alarms[0]);
        Assert.All(alarms, row => Assert.InRange(row, onset, onset + 20));
        Assert.All(alarms, row => Assert.Equal(onset + 1, verdicts[row].Anomaly.Episode));
    });

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void A_shifted_feature_is_sharp_again_within_600_readings(int dimensions) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        var rows = Signals.Noise(3601, dimensions, seed);
        Array.ForEach(rows[3000..], row => row[0] += 10);
        rows[3600][0] = 20;

        Assert.Equal([3600], Signals.Run(rows).Alarms().Where(row => row > 3020));
    });

    [Fact]
    public void Precision_returns_after_a_shift_to_a_far_level()
    {
        var rows = Signals.Make(9000, 1, (row, random) => [(row < 1000 ? 0 : 1e12) + (row == 8000 ? 15 : random.Gaussian())]);

        Assert.Equal([8000], Signals.Run(rows).Alarms().Where(row => row > 4000));
    }

    [Theory]
    [InlineData(20, 4, 0.02)]
    [InlineData(24, 8, 0.05)]
    [InlineData(50, 8, 0.02)]
    [InlineData(50, 8, 0.05)]
    [InlineData(50, 4, 0.01)]
    [InlineData(50, 16, 0)]
    [InlineData(100, 16, 0.05)]
    public void A_shingle_finds_a_freeze_mid_range_sooner(int period, int shingle, double noise) => Assert.All(Enumerable.Range(1, 5), seed =>
    {
        var freeze = 3000 / period * period;
        var rows = Signals.Make(freeze + 60, seed, (row, random) =>
            [row < freeze ? Math.Sin(Math.Tau * row / period) + (noise * random.Gaussian()) : 0]);

        var alarms = Signals.Run(rows, new() { Shingle = shingle }).Alarms();

        Assert.DoesNotContain(Signals.Run(rows).Alarms(), row => row <= freeze + shingle + 3);
        Assert.NotEmpty(alarms);
        Assert.InRange(alarms[0], freeze, freeze + shingle + 3);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void A_slow_wave_that_freezes_is_stuck_with_or_without_a_shingle(int shingle)
    {
        var rows = Signals.Make(3060, 1, (row, random) => [row < 3000 ? Math.Sin(Math.Tau * row / 200) + (0.01 * random.Gaussian()) : 0]);

        Assert.Equal(AnomalyKind.Stuck, Signals.Run(rows, new() { Shingle = shingle })[3031].Anomaly?.Kind);
    }
}
