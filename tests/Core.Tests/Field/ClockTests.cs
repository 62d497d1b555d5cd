using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

public class ClockTests
{
    [Fact]
    public void A_long_gap_alarms_once_on_the_reading_that_ends_it() => Recording.OnSeveral(random =>
    {
        var readings = Device(random, 3200);

        var recording = new Recording([.. readings[..2200], .. readings[2650..]]);

        Assert.Equal([2200], recording.Episodes(from: 1500));
        Assert.Equal(TimeSpan.FromMinutes(5 * 451), recording.AssertAlarm(2200, 1, null, AnomalyKind.Silent).Duration);
    });

    [Fact]
    public void A_silence_names_a_feature_of_the_reading_that_ends_it() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 2700).Set(2650..2651, "air", _ => double.NaN);

        var anomaly = new Recording([.. readings[..2200], .. readings[2650..]]).AssertAlarm(2200, 1, "humidity", AnomalyKind.Silent);

        Assert.Equal(readings[2650]["humidity"], anomaly.Features[0].Value);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_short_gap_excuses_no_spike_after_it(int later) => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 1600).Set((1540 + later)..(1541 + later), "air", _ => 85);

        new Recording([.. readings[..1500], .. readings[1540..]]).AssertAlarm(1500 + later, 1, "air", AnomalyKind.Value);
    });

    [Fact]
    public void A_device_that_rests_each_night_is_not_silent() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 8 * 1440, minutes: 1).Where(reading => reading.Time.Value.Hour is >= 8 and < 17);

        Assert.DoesNotContain(new Recording(readings).Episodes(from: 3 * 540), row => row % 540 < 100);
    });

    [Fact]
    public void Buffered_readings_that_come_between_live_ones_add_nothing_to_their_silence() => Recording.OnSeveral(random =>
    {
        var readings = Device(random, 2800);
        var mixed = readings[2260..2320].Zip(readings[2200..2260], (live, late) => new[] { live, late }).SelectMany(pair => pair);

        var recording = new Recording([.. readings[..2200], .. mixed, .. readings[2320..]]);

        recording.AssertAlarm(1500, 701, null, AnomalyKind.Silent);
        Assert.Equal([2200], recording.Episodes(from: 1500));
    });

    [Fact]
    public void A_backlog_that_comes_days_late_adds_nothing_to_its_silence() => Recording.OnSeveral(random =>
    {
        var readings = Device(random, 2900);

        var recording = new Recording([.. readings[..1700], .. readings[1760..2400], .. readings[1700..1760], .. readings[2400..]]);

        recording.AssertAlarm(1500, 201, null, AnomalyKind.Silent);
        Assert.Equal([1700], recording.Episodes(from: 1500));
    });

    [Fact]
    public void Of_readings_that_each_come_three_times_only_a_spike_alarms_and_only_once() => Recording.OnSeveral(random =>
    {
        var readings = Device(random, 1100).Set(900..901, "air", air => air + 8);

        var anomalies = new Recording(readings.SelectMany(reading => new[] { reading, reading, reading })).Anomalies;

        Assert.Equal([2700], Enumerable.Range(2000, 1300).Where(row => anomalies[row] is not null));
    });

    [Fact]
    public void A_device_that_sends_one_message_for_ever_is_stuck() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 1500);

        new Recording([.. readings, .. Enumerable.Repeat(readings[^1], 100)]).AssertAlarm(1500, 100, null, AnomalyKind.Stuck);
    });

    [Theory]
    [InlineData(1970, false)]
    [InlineData(1980, true)]
    [InlineData(2019, false)]
    [InlineData(2099, true)]
    public void While_the_clock_is_wrong_only_a_spike_alarms(int year, bool hasHub) => Recording.OnSeveral(random =>
    {
        var readings = Device(random, 2600).Set(2230..2231, "air", air => air + 8).Select((reading, row) => reading with
        {
            Time = row is >= 2200 and < 2260 ? new DateTimeOffset(year, 1, 1, 0, 0, 0, TimeSpan.Zero).AddMinutes(5 * (row - 2200)) : reading.Time,
            ReceivedAt = hasHub ? reading.Time.Value.AddSeconds(2) : null,
        });

        Assert.Equal([2230], new Recording(readings).Episodes(from: 1500));
    });

    [Fact]
    public void A_clock_that_is_put_right_was_no_silence() => Recording.OnSeveral(random =>
    {
        var readings = Device(random, 1500).Select((reading, row) =>
            reading with { Time = reading.Time.Value.AddYears(row < 1200 ? -9 : 0), ReceivedAt = reading.Time });

        new Recording(readings).AssertEpisodes(0, from: 1000);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Local_time_may_change_by_an_hour(int by) => Recording.OnSeveral(random =>
    {
        var total = 0.0;
        var readings = Every(0.25, 3000, "count load", (_, _) => [total += random.Around(10, 1), random.Around(50, 2)])
            .Select((reading, row) => reading with { Time = reading.Time.Value.AddHours(row < 2000 ? 0 : by) });

        new Recording(readings).AssertEpisodes(0, from: 1500);
    });

    [Fact]
    public void The_hubs_time_stands_in_for_the_devices_and_is_kept_for_plots()
    {
        var readings = Greenhouse(new(1), 3);
        Reading[] sent = [readings[0] with { Time = null }, readings[1] with { Time = null, ReceivedAt = readings[1].Time }, readings[2]];

        var times = Detector.Load(new Recording(sent).Detector.Save()).Snapshot().Times;

        Assert.Equal([null, readings[1].Time, readings[2].Time], times);
    }

    [Fact]
    public void No_times_whatever_break_a_verdict_or_the_saved_state()
    {
        var random = new Random(1);
        DateTimeOffset? Any(int row) => random.Next(12) switch
        {
            0 => null,
            1 => DateTimeOffset.MinValue,
            2 => DateTimeOffset.MaxValue,
            3 => Monday.AddDays(random.Next(-9000, 9000)),
            4 => Monday,
            _ => Monday.AddMinutes(row * 20),
        };
        var (unbroken, restarted) = (new Detector(), new Detector());
        foreach (var (row, reading) in Device(random, 2500).Index())
        {
            var (time, receivedAt) = (Any(row), Any(row));
            restarted = row % 7 == 0 ? Detector.Load(restarted.Save()) : restarted;

            Verdict[] verdicts = [.. new[] { unbroken, restarted }.Select(detector => detector.Observe(reading.Names, reading.Values, time, receivedAt))];

            verdicts.AssertFinite();
            Assert.Single(verdicts.Spelt().Distinct());
        }

        Assert.Equal(unbroken.Save(), restarted.Save());
        Assert.Equal(2048, restarted.Snapshot().Times.Count);
    }

    private static Reading[] Device(Random random, int rows) => Greenhouse(random, rows).With(Meter(random, rows));
}
