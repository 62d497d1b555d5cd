using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

public class HealthTests
{
    [Fact]
    public void A_frozen_device_is_one_episode_and_its_thaw_at_most_another() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 2800);
        var (air, humidity) = (readings[2199]["air"], readings[2199]["humidity"]);

        var recording = new Recording(readings.Set(2200..2500, "air", _ => air).Set(2200..2500, "humidity", _ => humidity));

        Assert.InRange(recording.AssertAlarm(2200, 72, null, AnomalyKind.Stuck).Duration.Value.TotalHours, 1, 6);
        Assert.Single(recording.Episodes(from: 2000), row => row < 2500);
        recording.AssertEpisodes(1, from: 2500);
    });

    [Fact]
    public void A_value_that_rests_by_habit_is_not_stuck() => Recording.OnSeveral(random =>
    {
        var readings = Every(5, 3000, "lux", (_, hours) => [hours % 24 is > 7 and < 19 ? random.Around(800, 30, 0) : 0]);

        new Recording(readings).AssertEpisodes(0, from: 600);
    });

    [Fact]
    public void A_feature_that_stops_arriving_alarms_and_is_shown_as_missing_until_it_returns() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 2501).Set(2200..2500, "humidity", _ => double.NaN);

        var recording = new Recording(readings[..2500]);

        recording.AssertAlarm(2200, 48, "humidity", AnomalyKind.Missing);
        recording.AssertEpisodes(1, from: 2000);
        var detector = Detector.Load(recording.Detector.Save());
        Assert.Equal(["humidity"], detector.MissingFeatures);
        Assert.Equal(300, detector.Snapshot().Values[1].Count(double.IsNaN));
        detector.Observe(readings[2500].Names, readings[2500].Values);
        Assert.Empty(detector.MissingFeatures);
    });

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void A_feature_that_comes_seldom_by_habit_is_not_missing_and_still_alarms(int every) => Recording.OnSeveral(random =>
    {
        var rare = Every(5, 4000, "battery", (row, _) => [row % every > 0 ? double.NaN : random.Around(row == 3600 ? 2 : 3.6, 0.01)]);

        Assert.Equal([3600], new Recording(Greenhouse(random, 4000).With(rare)).Episodes(from: 600));
    });

    [Fact]
    public void Each_new_error_value_alarms_at_once() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 2500).Set(1200..1201, "air", _ => 85).Set(1700..1701, "air", _ => -127).Set(2200.., "air", _ => 85);

        var recording = new Recording(readings);

        Assert.All([1200, 1700, 2200], row => recording.AssertAlarm(row, 1, "air", AnomalyKind.Value));
    });

    [Theory]
    [InlineData(65_535, 150, 1)]
    [InlineData(-999, 20, 1)]
    [InlineData(0, 20, 1)]
    [InlineData(65_535, 150, 0)]
    public void A_recurring_error_code_neither_floods_nor_blinds(double code, int every, double noise) => Recording.OnSeveral(random =>
    {
        var readings = Every(5, 2400, "volts", (row, _) => [row == 2300 ? 210 : random.Next(every) == 0 ? code : random.Around(230, noise, 1)]);

        var recording = new Recording(readings);

        recording.AssertAlarm(2300, 1, "volts", AnomalyKind.Value);
        recording.AssertEpisodes(4);
    });

    [Fact]
    public void A_known_error_code_that_stays_is_a_missing_value() => Recording.OnSeveral(random =>
    {
        var readings = Every(5, 2400, "volts", (row, _) => [row >= 2300 || row % 170 == 99 ? 65_535 : random.Around(230, 1, 1)]);

        new Recording(readings).AssertAlarm(2300, 48, "volts", AnomalyKind.Missing);
    });

    [Fact]
    public void Garbage_in_the_first_reading_does_no_harm() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 1500).Set(0..1, "air", _ => 3.4e38).Set(700..701, "air", air => air + 8);

        var clean = new Recording(readings[1..]).Episodes(from: 299).Select(row => row + 1);

        Assert.Contains(700, clean);
        Assert.Equal(clean, new Recording(readings).Episodes(from: 300));
    });

    [Fact]
    public void A_feature_that_comes_in_one_reading_of_three_is_stuck_for_as_long_as_the_clock_says()
    {
        var random = new Random(1);
        var readings = Devices.Every(1, 3000, "a b c", (row, _) =>
            [.. Enumerable.Range(0, 3).Select(index => index != row % 3 ? double.NaN : index == 0 && row >= 2700 ? 5 : random.Around(5, 1))]);

        var recording = new Recording(readings);

        var anomaly = recording.AssertAlarm(2700, within: 300, "a", AnomalyKind.Stuck);
        Assert.Equal(TimeSpan.FromMinutes(Array.IndexOf(recording.Anomalies, anomaly) - 2700), anomaly.Duration);
    }

    [Fact]
    public void A_feature_that_comes_in_one_reading_of_three_is_out_of_rhythm_for_as_long_as_the_clock_says()
    {
        var random = new Random(1);
        var readings = Devices.Every(1, 6600, "flow other", (row, _) =>
            [row % 3 > 0 ? double.NaN : random.Around(row % 60 < 30 && row < 6000 ? 12 : 1, 0.05), random.Around(5, 1)]);

        var recording = new Recording(readings);

        // The flow was last high in row 5967.
        var anomaly = recording.AssertAlarm(6000, within: 600, "flow", AnomalyKind.Rhythm);
        Assert.Equal(TimeSpan.FromMinutes(Array.IndexOf(recording.Anomalies, anomaly) - 5967), anomaly.Duration);
    }

    [Fact]
    public void A_spike_alarms_in_its_own_reading_and_not_in_those_of_other_features() => Recording.OnSeveral(random =>
    {
        var readings = Devices.Every(1, 3000, "a b c", (row, _) =>
            [.. Enumerable.Range(0, 3).Select(index => index != row % 3 ? double.NaN : random.Around(row == 2700 ? 55 : 5, 1))]);

        Assert.Equal([true, false, false], new Recording(readings).Anomalies[2700..2703].Select(anomaly => anomaly is not null));
    });

    [Fact]
    public void A_pulse_whose_height_sometimes_recurs_is_no_error_code() => Assert.All(Enumerable.Range(1, 20), seed =>
    {
        var random = new Random(seed);
        var readings = Every(1, 2600, "flow", (row, _) => [row % 20 == 0 && row < 2400 ? random.Around(12, 0.3, 2) : random.Around(1, 0.05, 2)]);

        new Recording(readings).AssertAlarm(2400, 100, "flow", AnomalyKind.Rhythm, AnomalyKind.Calm, AnomalyKind.Drift, AnomalyKind.Shift);
    });

    [Fact]
    public void A_dry_week_does_not_make_the_next_shower_a_fault() => Recording.OnSeveral(random =>
        new Recording(Every(10, 4000, "rain", (row, _) => [row % 310 < 25 ? 0.2 * (random.Next(3) + random.Next(3)) : 0])).AssertEpisodes(1, from: 1000));
}
