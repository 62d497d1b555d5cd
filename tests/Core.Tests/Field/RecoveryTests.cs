using IdkS.Episodes;
using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

/// <summary>Faults that end, come back, or never end.</summary>
public class RecoveryTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(0.15)]
    public void An_oven_that_overheats_alarms_each_time_and_never_as_it_cools(double speed) => Recording.OnSeveral(random =>
    {
        var (heat, draught) = (0.0, random.Wander(0.5));
        var readings = Every(5, 3600, "oven", (row, _) =>
            [random.Around(180 + draught() + (heat += speed * ((row >= 1500 && row % 700 is >= 100 and < 250 ? 45 : 0) - heat)), 0.3, 1)]);

        var recording = new Recording(readings);

        var conditions = recording.Conditions("oven");
        Assert.All([1500, 2200, 2900], onset =>
        {
            Assert.NotNull(recording.Anomalies[onset]);
            Assert.All(conditions[onset..(onset + 150)], condition => Assert.Equal(Condition.Faulty, condition));
            Assert.All(recording.Anomalies[(onset + 150)..(onset + 400)], Assert.Null);
            Assert.Equal(Condition.Ordinary, conditions[onset + 350]);
        });
    });

    [Fact]
    public void Steady_noise_that_idles_near_its_bar_keeps_no_fault_open() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 3000, "flow", (row, _) => [(row % 2 * 10) + random.NextDouble() + (row == 2000 ? 100 : 0)]);

        Assert.InRange(new Recording(readings).Endings[^1].Row, 2040, 2100);
    });

    [Fact]
    public void A_slow_creep_alarms_again_after_its_repair() => Recording.OnSeveral(random =>
    {
        var readings = Every(5, 3400, "superheat", (row, _) => [random.Around(6 + (row >= 1400 && row % 1400 < 400 ? row % 1400 / 40.0 : 0), 0.4, 1)]);

        var recording = new Recording(readings);

        Assert.All([1400, 2800], onset => recording.AssertAlarm(onset, 150, "superheat", AnomalyKind.Drift, AnomalyKind.Shift));
        Assert.All(recording.Anomalies[1800..2000], Assert.Null);
    });

    [Fact]
    public void A_daily_peak_that_a_young_band_took_for_a_drift_does_not_alarm_every_day() => Recording.OnSeveral(random =>
        new Recording(Every(1, 12 * 1440, "load", (_, hours) => [random.Around(50 + (20 * Daylight(hours)), 1)])).AssertEpisodes(most: 1, from: 3 * 1440));

    [Fact]
    public void A_mode_that_keeps_coming_back_at_odd_times_is_quiet_from_its_fourth() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 16_000, "amps", (row, _) => [random.Around(row % 2300 >= 2100 ? 30 : 10, 0.3)]);

        Assert.Equal([2100, 4400, 6700], new Recording(readings.Select(reading => reading with { Time = null })).Episodes(from: 2000).Where(row => row % 2300 is 0 or >= 2100));
    });

    [Fact]
    public void A_level_that_stays_goes_on_and_hides_no_spike() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 4000, "bar", (row, _) => [random.Around(row < 1500 ? 4 : row == 3500 ? 32 : 30, 0.1)]);

        var recording = new Recording(readings);

        Assert.All(recording.Conditions("bar")[1500..], condition => Assert.Equal(Condition.Faulty, condition));
        Assert.Equal([1500], recording.Episodes(from: 1400));
        Assert.All(recording.Anomalies[1510..3500], Assert.Null);
        Assert.Equal(30, recording.AssertAlarm(3500, 1, "bar", AnomalyKind.Value).Features[0].Expected, 0.3);
    });

    [Fact]
    public void A_dead_sensor_is_never_the_new_normal() => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Greenhouse(random, 4000).Set(1200.., "humidity", _ => double.NaN));

        Assert.All(recording.Conditions("humidity")[1300..], condition => Assert.Equal(Condition.Faulty, condition));
    });

    [Fact]
    public void A_fault_of_a_feature_that_comes_seldom_lasts_between_its_readings() => Recording.OnSeveral(random =>
    {
        var rare = Every(5, 9000, "battery", (row, _) => [row % 50 > 0 ? double.NaN : random.Around(row < 8000 ? 3.6 : 2, 0.01)]);

        var conditions = new Recording(Greenhouse(random, 9000).With(rare)).Conditions("battery");

        Assert.Equal([Condition.Faulty, Condition.Unknown], conditions[8000..].Distinct());
    });
}
