using IdkS.Episodes;
using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

/// <summary>Faults that outlast the time in which the signals get used to them.</summary>
public class FaultLifeTests
{
    private const int Day = 288, Week = 7 * Day, Onset = 1500;

    private static readonly Dictionary<string, Func<Random, int, Func<int, double>, Reading[]>> Faults = new()
    {
        ["a step"] = (random, rows, share) => Every(5, rows, "x", (row, _) => [random.Around(4 + (3 * share(row)), 0.1)]),
        ["a small step"] = (random, rows, share) => Every(5, rows, "x", (row, _) => [random.Around(4 + (0.4 * share(row)), 0.1)]),
        ["a step within a daily cycle"] = (random, rows, share) =>
            Every(5, rows, "x", (row, hours) => [random.Around(21 + (3 * Daylight(hours)) + (4 * share(row)), 0.1)]),
        ["more noise"] = (random, rows, share) => Every(5, rows, "x", (row, _) => [random.Around(8, 0.2 + (0.6 * share(row)))]),
        ["less noise"] = (random, rows, share) => Every(5, rows, "x", (row, _) => [random.Around(8, 0.2 - (0.18 * share(row)))]),
        ["a leak"] = (random, rows, share) => Meter(random, rows, row => 1 + (2 * share(row))),
        ["a curved relation"] = (random, rows, share) => Every(5, rows, "speed watts", (row, _) =>
            0.7 + (0.2 * Math.Sin(row / 7.0)) + (0.1 * Math.Sin(row / 18.3)) is var speed
                ? [random.Around(3000 * speed, 5), random.Around(900 * speed * speed * (1 + (0.2 * share(row))), 3)]
                : []),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_fault_that_stays_goes_on_for_a_week_and_is_then_accepted(string fault) => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Faults[fault](random, Onset + Week + Day, row => row >= Onset ? 1 : 0));

        var ending = Assert.Single(recording.Endings, ending => ending.Row >= Onset);
        Assert.Equal(Outcome.Accepted, ending.Outcome);
        Assert.InRange(ending.Row, Onset + Week, Onset + Week + Day);
    });

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_repair_after_five_days_ends_it_and_raises_nothing(string fault) => Recording.OnSeveral(random =>
    {
        const int Repair = Onset + (5 * Day) + 100;
        foreach (var ramp in new[] { 1, 60 })
        {
            var recording = new Recording(
                Faults[fault](random, Repair + Week + Day, row => row < Onset ? 0 : Math.Clamp((Repair - row) / (double)ramp, 0, 1)));

            var ending = Assert.Single(recording.Endings, ending => ending.Row >= Onset);
            Assert.Equal(Outcome.Recovered, ending.Outcome);
            Assert.InRange(ending.Row, Repair - (ramp / 2), Repair + (3 * Day / 2));
            Assert.All(recording.Anomalies[(Repair - ramp)..], Assert.Null);
        }
    });

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_repair_after_it_was_accepted_raises_nothing(string fault) => Recording.OnSeveral(random =>
    {
        const int Repair = Onset + (3 * Week);

        var recording = new Recording(Faults[fault](random, Repair + Day, row => row is >= Onset and < Repair ? 1 : 0));

        Assert.All(recording.Anomalies[Repair..], Assert.Null);
    });

    [Fact]
    public void A_fault_that_is_only_half_mended_goes_on() => Recording.OnSeveral(random =>
        Assert.DoesNotContain(
            new Recording(Faults["a step"](random, Onset + Day, row => row < Onset ? 0 : row < Onset + 50 ? 1 : 0.4)).Endings,
            ending => ending.Row >= Onset));

    [Fact]
    public void A_spike_on_an_accepted_level_is_an_episode_of_its_own_that_recovers() => Recording.OnSeveral(random =>
    {
        const int Spike = Onset + Week + Day;

        var recording = new Recording(Faults["a step"](random, Spike + 100, row => row < Onset ? 0 : row == Spike ? 3 : 1));

        Assert.Equal([Onset, Spike], recording.Episodes(from: Onset));
        Assert.Equal((Spike + 40, Outcome.Recovered), recording.Endings[^1]);
    });

    [Fact]
    public void A_long_fault_alarms_again_when_it_returns() => Recording.OnSeveral(random =>
        Assert.Equal(
            [Onset, 4000],
            new Recording(Faults["a step"](random, 4100, row => row is (>= Onset and < 3000) or >= 4000 ? 1 : 0)).Episodes(from: Onset)));

    [Theory]
    [InlineData(100)]
    [InlineData(3000)]
    public void A_frozen_sensor_that_thaws_has_recovered_and_raises_nothing(int frozen) => Recording.OnSeveral(random =>
    {
        var thaw = Onset + frozen;

        var recording = new Recording(Every(5, thaw + Day, "x y", (row, _) =>
            [row >= Onset && row < thaw ? 4.05 : random.Around(4, 0.1), random.Around(9, 1)]));

        Assert.Equal(Outcome.Recovered, Assert.Single(recording.Endings, ending => ending.Row >= thaw).Outcome);
        Assert.All(recording.Anomalies[thaw..], Assert.Null);
    });

    [Fact]
    public void Ordinary_readings_after_a_climb_raise_nothing() => Assert.All(Enumerable.Range(1, 40), seed =>
    {
        var random = new Random(seed);
        var readings = Every(1, 1200, "x", (row, _) => [random.Around(2 + (row is >= 600 and < 660 ? (row - 599) / 20.0 : 0), 0.1)]);

        Assert.All(new Recording(readings).Anomalies[660..], Assert.Null);
    });

    [Theory]
    [InlineData(1, 14, false)]
    [InlineData(1, 30, true)]
    [InlineData(5, 120, true)]
    [InlineData(60, 240, false)]
    public void A_pause_is_a_silence_by_the_rule_of_the_service(int minutes, int pause, bool isSilent)
    {
        var readings = Greenhouse(new(1), 1000, minutes);

        var anomaly = new Recording([.. readings[..600], .. readings[(599 + (pause / minutes))..]]).Anomalies[600];

        Assert.Equal(isSilent ? TimeSpan.FromMinutes(pause) : null, anomaly?.Duration);
    }

    [Fact]
    public void A_clock_that_leaps_ahead_while_readings_keep_coming_is_no_silence()
    {
        var readings = Greenhouse(new(1), 1000, minutes: 1)
            .Select((reading, row) => reading with { Time = reading.Time.Value.AddMinutes(row < 600 ? 0 : 40), ReceivedAt = reading.Time });

        Assert.Null(new Recording(readings).Anomalies[600]);
    }
}
