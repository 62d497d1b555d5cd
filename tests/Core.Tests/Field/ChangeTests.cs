using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

public class ChangeTests
{
    [Fact]
    public void A_compressor_that_cycles_is_quiet() => Recording.OnSeveral(random =>
        new Recording(Compressor(random, 4000, _ => (15, 25))).AssertEpisodes(0, from: 100));

    [Theory]
    [InlineData(1000, 25, 3)]
    [InlineData(15, 1000, 140)]
    public void A_compressor_that_stays_on_or_off_alarms_once(int run, int rest, double due) => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Compressor(random, 2900, row => row < 2200 ? (15, 25) : (run, rest)));

        var anomaly = recording.AssertAlarm(2200, 180, "power", AnomalyKind.Rhythm);
        Assert.Equal(due, anomaly.Features[0].Expected, 12.0);
        Assert.InRange(anomaly.Duration.Value.TotalMinutes, 18, 180);
        recording.AssertEpisodes(1, from: 100);
    });

    [Fact]
    public void Short_cycling_alarms() => Recording.OnSeveral(random =>
        new Recording(Compressor(random, 2500, row => row < 2200 ? (15, 25) : (3, 2))).AssertAlarm(2200, 90, "power", AnomalyKind.Noisy));

    [Theory]
    [InlineData(15)]
    [InlineData(120)]
    public void A_pulse_that_stops_alarms_within_five_periods(int period) => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 3100, "dose", (row, _) => [row % period == 0 && row < 2400 ? random.Around(30, 1) : random.Around(2, 0.1)]);

        var recording = new Recording(readings);

        recording.AssertAlarm(2400, 5 * period, "dose", AnomalyKind.Rhythm, AnomalyKind.Calm);
        recording.AssertEpisodes(1, from: 2400);
    });

    [Fact]
    public void A_swing_that_stops_mid_range_needs_no_shingle() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 2600, "stroke", (row, _) => [random.Around(row < 2400 ? Math.Sin(Math.Tau * row / 40) : 0, 0.1)]);

        new Recording(readings).AssertAlarm(2400, 120, "stroke", AnomalyKind.Rhythm, AnomalyKind.Calm);
    });

    [Theory]
    [InlineData(4, 30)]
    [InlineData(0.1, 100)]
    [InlineData(0.25, 400)]
    public void More_or_less_noise_alarms_and_does_not_flood(double times, int within) => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Every(1, 3400, "shake", (row, _) => [random.Around(8, row < 2200 ? 0.2 : 0.2 * times)]));

        recording.AssertAlarm(2200, within, "shake", times > 1 ? [AnomalyKind.Noisy, AnomalyKind.Value] : [AnomalyKind.Calm]);
        recording.AssertEpisodes(3, from: 2200);
    });

    [Theory]
    [InlineData(-0.15, 300)]
    [InlineData(0.015, 650)]
    public void Creep_from_a_level_that_was_held_alarms_early(double sigmasPerReading, int within) => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Every(10, 3400, "level", (row, _) => [random.Around(500 + (Math.Max(0, row - 2300) * sigmasPerReading), 1)]));

        var anomaly = recording.AssertAlarm(2300, within, "level", AnomalyKind.Drift, AnomalyKind.Shift, AnomalyKind.Value);
        Assert.Equal(500, anomaly.Features[0].Expected, 3.0);
        recording.AssertEpisodes(2, from: 300);
    });

    [Fact]
    public void A_battery_that_runs_down_slowly_is_quiet() => Recording.OnSeveral(random =>
    {
        var battery = Every(30, 4000, "battery", (row, _) => [Math.Round(97 - (row * 0.01))]);

        new Recording(Greenhouse(random, 4000, minutes: 30).With(battery)).AssertEpisodes(1, from: 300);
    });

    [Fact]
    public void A_gross_value_alarms_long_before_warm_up_ends_and_has_its_scores() => Recording.OnSeveral(random =>
    {
        var readings = Every(60, 60, "count", (row, _) => [row == 50 ? 9000 : random.Next(2000, 3000)]);
        var detector = new Detector();

        var verdicts = readings.Select(reading => detector.Observe(reading.Names, reading.Values, reading.Time, null)).ToArray();

        Assert.Equal([50], verdicts.Alarms());
        Assert.Equal([50], Enumerable.Range(0, 60).Where(row => verdicts[row] is { Normality: not null, Score: not null }));
    });

    [Fact]
    public void Spikes_that_keep_coming_alarm_at_first_and_do_not_flood() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 3200, "amps", (row, _) => [row == 2000 || (row > 2000 && random.Next(18) == 0) ? random.Around(45, 4) : random.Around(9, 0.5)]);

        var recording = new Recording(readings);

        recording.AssertAlarm(2000, 1, "amps", AnomalyKind.Value);
        recording.AssertEpisodes(8, from: 2000);
    });

    [Fact]
    public void A_flood_in_one_feature_hides_no_fault_in_another() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 2400, "amps volts", (row, _) =>
            [random.Around(row >= 2000 && row % 25 == 0 ? 90 : 9, 0.5), random.Around(row == 2312 ? 218 : 230, 1)]);

        new Recording(readings).AssertAlarm(2312, 1, "volts", AnomalyKind.Value);
    });

    [Fact]
    public void A_recovery_is_no_second_alarm() => Recording.OnSeveral(random =>
        Assert.Equal([2000], new Recording(Every(1, 2800, "bar", (row, _) => [random.Around(row is >= 2000 and < 2300 ? 2 : 6, 0.1)])).Episodes(from: 1500)));
}
