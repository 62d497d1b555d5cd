using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

public class CounterTests
{
    [Fact]
    public void A_healthy_meter_is_taken_for_a_counter_and_is_quiet() => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Meter(random, 3000));

        Assert.Equal([FeatureType.Counter], recording.Detector.FeatureTypes);
        recording.AssertEpisodes(0, from: 300);
    });

    [Fact]
    public void Two_polls_that_read_zero_both_alarm_with_the_total_that_was_due() => Recording.OnSeveral(random =>
    {
        var readings = Meter(random, 2600);
        var due = readings[2200]["gas"];

        var recording = new Recording(readings.Set(2200..2201, "gas", _ => 0).Set(2245..2246, "gas", _ => 0));

        Assert.Equal([2200, 2245], recording.Episodes(from: 2000));
        Assert.Equal(due, recording.AssertAlarm(2200, 1, "gas", AnomalyKind.Reset).Features[0].Expected, 0.15);
    });

    [Theory]
    [InlineData(30)]
    [InlineData(0.5)]
    public void A_total_that_runs_backwards_once_alarms(double by) => Recording.OnSeveral(random =>
        new Recording(Meter(random, 2300).Set(2200..2201, "gas", total => total - by)).AssertAlarm(2200, 1, "gas", AnomalyKind.Reset));

    [Theory]
    [InlineData(500, 1)]
    [InlineData(6, 40)]
    public void Counting_far_faster_is_one_episode_in_the_meters_own_unit(double times, int rows) => Recording.OnSeveral(random =>
    {
        var readings = Meter(random, 2600, row => row >= 2200 && row < 2200 + rows ? times : 1);

        var recording = new Recording(readings);

        var cause = recording.AssertAlarm(2200, 1, "gas", AnomalyKind.Rate).Features[0];
        Assert.Equal(readings[2200]["gas"], cause.Value);
        Assert.Equal(readings[2199]["gas"] + 0.2, cause.Expected, 0.15);
        recording.AssertEpisodes(1, from: 2000);
    });

    [Theory]
    [InlineData(5, 12)]
    [InlineData(1, 5)]
    public void A_daily_total_resets_quietly_from_the_third_midnight(int minutes, int days) => Recording.OnSeveral(random =>
    {
        var (today, yesterday, perDay, demand) = (0.0, 7.0, 1440 / minutes, random.Wander(25));
        var readings = Every(minutes, (days * perDay) + 50, "today yesterday watts", (row, hours) =>
        {
            (today, yesterday) = row > 0 && row % perDay == 0 ? (0, today) : (today, yesterday);
            var watts = random.Around(300 + (60 * Daylight(hours)) + demand(), 8, 0);
            return [Math.Round(today += watts * minutes / 60_000, 3), Math.Round(yesterday, 3), watts];
        });

        var recording = new Recording(readings);

        Assert.DoesNotContain(recording.Episodes(from: (2 * perDay) + 50), row => row % perDay == 0);
        recording.AssertEpisodes(minutes == 1 ? 0 : 1, from: (2 * perDay) + 50);
    });

    [Theory]
    [InlineData(65_536, 0)]
    [InlineData(65_536, -32_768)]
    [InlineData(4_294_967_296, 0)]
    [InlineData(100_000, 0)]
    public void A_register_that_wraps_is_quiet(double size, double lowest) => Recording.OnSeveral(random =>
    {
        var count = size - 50_000;
        var readings = Every(1, 3000, "pulses", (_, _) => [lowest + ((count += random.Around(40, 4, 0)) % size)]);

        new Recording(readings).AssertEpisodes(0, from: 1200);
    });

    [Fact]
    public void Lost_readings_do_not_look_like_a_higher_rate() => Recording.OnSeveral(random =>
        Assert.All(
            new Recording(Meter(random, 3000).Where((_, row) => row < 1500 || row % 200 > 5)).Anomalies[300..],
            anomaly => Assert.True(anomaly is null or { Kind: AnomalyKind.Silent })));

    [Fact]
    public void A_small_leak_alarms_because_the_water_never_rests() => Recording.OnSeveral(random =>
    {
        var total = 9000.0;
        var readings = Every(5, 2900, "water", (row, hours) =>
        {
            total += hours % 24 > 6 && random.Next(5) == 0 ? 3 + (40 * random.NextDouble()) : 0;
            return [Math.Round(total += row >= 2600 ? random.Around(1.5, 0.1) : 0, 1)];
        });

        var recording = new Recording(readings);

        recording.AssertAlarm(2600, 72, "water", AnomalyKind.Rate);
        recording.AssertEpisodes(2, from: 300);
    });

    [Fact]
    public void A_loop_of_restarts_alarms_and_does_not_flood() => Recording.OnSeveral(random =>
    {
        var uptime = 500_000.0;
        var uptimes = Every(5, 2600, "uptime", (row, _) => [uptime = row >= 2200 && row % 3 == 1 ? random.Next(280) : uptime + 300]);

        var recording = new Recording(Greenhouse(random, 2600).With(uptimes));

        recording.AssertAlarm(2200, 1, "uptime", AnomalyKind.Reset);
        recording.AssertEpisodes(3, from: 2200);
    });

    [Fact]
    public void A_ramp_that_dips_for_a_while_alarms_once()
    {
        var recording = new Recording(Every(1, 2500, "level", (row, _) => [row is >= 2300 and < 2315 ? 900 : row]));

        Assert.Equal([2300], recording.Episodes());
    }

    [Fact]
    public void A_smooth_cycle_is_no_counter_for_long()
    {
        var recording = new Recording(Every(1, 4000, "tide", (row, _) => [-Math.Cos(Math.Tau * row / 745)]));

        Assert.Equal([FeatureType.Gauge], recording.Detector.FeatureTypes);
        recording.AssertEpisodes(0, from: 800);
    }

    [Fact]
    public void A_long_climb_does_not_make_a_counter_of_a_gauge()
    {
        var random = new Random(1);
        var readings = Every(1, 1300, "oven", (row, _) => [random.Around(20 + Math.Max(0, row - 1000), 0.1)]);

        Assert.Equal([FeatureType.Gauge], new Recording(readings).Detector.FeatureTypes);
    }

    [Fact]
    public void A_setting_overrules_the_guess_and_can_change_in_a_running_stream()
    {
        static DetectorOptions As(FeatureType type) => new() { FeatureTypes = new Dictionary<string, FeatureType> { ["gas"] = type } };
        var readings = Meter(new(1), 1001, row => row == 1000 ? 5 : 1);
        var detector = new Recording(readings[..1000], As(FeatureType.Gauge)).Detector;
        Assert.Equal([FeatureType.Gauge], detector.FeatureTypes);

        detector.Reconfigure(As(FeatureType.Counter));

        var loaded = Detector.Load(detector.Save());
        Assert.Equal(As(FeatureType.Counter), loaded.Options);
        Assert.Equal(AnomalyKind.Rate, loaded.Observe(["gas"], readings[1000].Values, readings[1000].Time, null).Anomaly?.Kind);
    }
}
