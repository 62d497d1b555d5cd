using IdkS.Tests.Support.Faults;
using IdkS.Time;

namespace IdkS.Service.Tests.Streams;

public sealed class CadenceTests
{
    private const double Minute = 60;
    private const double Hour = 3600;
    private const double Day = 24 * Hour;

    [Theory]
    [InlineData(0.1, Minute)]
    [InlineData(1, 100)]
    [InlineData(Minute, 15 * Minute)]
    [InlineData(Hour, 5 * Hour)]
    [InlineData(Day, 5 * Day)]
    [InlineData(7 * Day, 35 * Day)]
    public void A_punctual_device_is_allowed_a_few_reports_and_a_fast_one_more(double interval, double allowed)
    {
        var (overdue, patience) = Follow(Every(interval, until: 1000 * interval));

        Assert.Empty(overdue);
        Assert.Equal(allowed, patience);
    }

    [Fact]
    public void A_device_that_rests_is_overdue_on_its_first_night_and_weekend_and_is_still_missed_by_day()
    {
        // The clock is put forward in the third week.
        static bool Works(double time) => time / Day % 7 < 5 && (time + (time > 16 * Day ? Hour : 0)) % Day / Hour is >= 7 and < 18;

        var (overdue, patience) = Follow(Every(Minute, until: (36 * Day) + (11 * Hour)).Where(Works));

        Assert.Equal([0, 4], overdue.Select(time => (int)(time / Day)));
        Assert.Equal(15 * Minute, patience);
    }

    [Theory]
    [InlineData(Minute, 1.0)]
    [InlineData(20 * Minute, 1.0)]
    [InlineData(5 * Minute, 1.5)]
    public void A_device_that_reports_on_change_is_hardly_ever_overdue(double scale, double power)
    {
        var overdue = Enumerable.Range(1, 10).Sum(seed =>
        {
            var (random, time) = (new Random(seed), 0.0);
            return Follow(Enumerable.Range(0, 2000).Select(_ => time += scale * Math.Pow(-Math.Log(1 - random.NextDouble()), power))).Overdue.Count;
        });

        Assert.InRange(overdue, 0, 2);
    }

    [Fact]
    public void One_outage_does_not_excuse_the_next()
    {
        var (overdue, _) = Follow(Every(Minute, until: 20 * Hour).Where(time => time / Hour is not ((> 5 and < 8) or (> 9 and < 12))));

        Assert.Equal([5 * Hour, 9 * Hour], overdue);
    }

    [Theory]
    [InlineData(0, 15 * Minute)]
    [InlineData(30 * Day, null)]
    public void A_burst_sets_a_pace_only_if_its_readings_are_fresh(double age, double? patience)
    {
        var (cadence, now) = (new Cadence(), HubPartition.Start);

        for (var minute = -300; minute <= 0; minute++)
        {
            cadence.Learn(now, now, now.AddMinutes(minute).AddSeconds(-age));
        }

        Assert.Equal(patience, cadence.Patience(now));
    }

    private static IEnumerable<double> Every(double interval, double until) =>
        Enumerable.Range(0, (int)(until / interval)).Select(i => i * interval);

    /// <returns>When each pause began that was too long, and what the next may last.</returns>
    private static (List<double> Overdue, double? Patience) Follow(IEnumerable<double> times)
    {
        var (cadence, overdue, monday, last) = (new Cadence(), new List<double>(), HubPartition.Start.Date, (DateTime?)null);
        foreach (var time in times.Select(monday.AddSeconds))
        {
            if (last is { } before && (time - before).TotalSeconds > cadence.Patience(before))
            {
                overdue.Add((before - monday).TotalSeconds);
            }

            cadence.Learn(last, time, takenAt: null);
            last = time;
        }

        return (overdue, cadence.Patience(last.Value));
    }
}
