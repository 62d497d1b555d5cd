using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

public class HabitTests
{
    private const int Week = 7 * 96;

    [Fact]
    public void Working_weeks_are_quiet_after_the_first() => Recording.OnSeveral(random =>
        new Recording(Workshop(random, 15, 5 * Week)).AssertEpisodes(0, from: Week));

    [Fact]
    public void Mondays_start_is_quiet_though_the_window_holds_only_the_weekend() => Recording.OnSeveral(random =>
        new Recording(Workshop(random, 1, 8 * 1440)[(3 * 1440)..]).AssertEpisodes(0, from: (4 * 1440) + 400));

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_schedule_may_move_by_an_hour(int by) => Recording.OnSeveral(random =>
        new Recording(Workshop(random, 15, 5 * Week, hours => hours > 27 * 24 ? by : 0)).AssertEpisodes(0, from: Week));

    [Theory]
    [InlineData(23, 1, 15)]
    [InlineData(27, 10, 15)]
    [InlineData(9, 1, 2)]
    public void A_working_load_at_night_or_on_a_Sunday_alarms(int day, int hour, int minutes) => Recording.OnSeveral(random =>
    {
        var from = ((day * 24) + hour) * 60 / minutes;
        var readings = Workshop(random, minutes, from + 20).Set(from..(from + 12), "load", _ => random.Around(65, 4));

        var cause = new Recording(readings).AssertAlarm(from, 4, "load", AnomalyKind.Schedule).Features[0];

        Assert.Equal(11, cause.Expected, 1.5);
    });

    [Theory]
    [InlineData(15, 10)]
    [InlineData(5, 10)]
    [InlineData(0.2, 4)]
    public void A_short_daily_job_is_quiet_from_its_third_day_at_any_rate(double minutes, int days)
    {
        var (random, perDay) = (new Random(1), (int)(1440 / minutes));
        var readings = Every(minutes, days * perDay, "amps", (_, hours) => [hours % 24 is >= 13 and < 13.3 ? random.Around(14, 0.4) : random.Around(3, 0.1)]);

        new Recording(readings).AssertEpisodes(0, from: 2 * perDay);
    }

    [Fact]
    public void A_daily_spike_at_another_hour_is_not_the_habit() => Recording.OnSeveral(random =>
    {
        var readings = Every(0.5, 6 * 2880, "amps", (row, _) => [random.Around(row % 2880 == 700 || row == 16_500 ? 14 : 3, 0.1)]);

        Assert.Equal([16_500], new Recording(readings).Episodes(from: 2 * 2880));
    });

    [Fact]
    public void A_daily_cycle_gives_at_most_one_episode_in_two_weeks() =>
        Recording.OnSeveral(random => new Recording(Greenhouse(random, 4000)).AssertEpisodes(1));

    [Fact]
    public void A_jump_within_the_daily_range_alarms() => Recording.OnSeveral(random =>
    {
        var readings = Greenhouse(random, 2200);
        var (beforeDawn, due) = (2064, readings[2064]["air"]);

        var recording = new Recording(readings.Set(beforeDawn..(beforeDawn + 1), "air", air => air + 3));

        Assert.Equal(due, recording.AssertAlarm(beforeDawn, 1, "air", AnomalyKind.Jump).Features[0].Expected, 0.6);
    });

    [Fact]
    public void Clouds_over_a_solar_roof_become_ordinary() => Recording.OnSeveral(random =>
    {
        var shaded = false;
        var readings = Every(5, 12 * 288, "watts", (row, hours) =>
        {
            shaded = row / 288 % 4 > 0 && (random.Next(6) == 0 ? !shaded : shaded);
            var sun = Math.Max(0, -Math.Cos(Math.Tau * hours / 24));
            return [Math.Round(6000 * sun * (shaded ? 0.15 + (0.3 * random.NextDouble()) : random.Around(1, 0.01)))];
        });

        new Recording(readings).AssertEpisodes(1, from: 4 * 288);
    });
}
