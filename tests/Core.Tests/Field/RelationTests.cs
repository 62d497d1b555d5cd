using IdkS.Episodes;
using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

/// <summary>Faults that show only against a device's other features.</summary>
public class RelationTests
{
    private const int Onset = 2300;

    [Theory]
    [InlineData(1, 0.85, 1)]
    [InlineData(3, 1.15, 1)]
    [InlineData(1, 0.8, 300)]
    [InlineData(3, 1.25, 300)]
    public void A_blower_that_leaves_its_curve_is_named_with_what_was_due(int power, double factor, int over) => Recording.OnSeveral(random =>
    {
        var health = (int row) => double.Lerp(1, factor, Math.Clamp((row - Onset + 1.0) / over, 0, 1));
        var readings = Blower(random, 2700, power, health);

        var recording = new Recording(readings);

        var row = recording.Episodes(from: Onset)[0];
        var cause = recording.AssertAlarm(Onset, over + 40, "watts", AnomalyKind.Relation).Features[0];
        Assert.Equal(1, cause.Expected / Watts(readings[row]["speed"], power), 0.04);
        Assert.Contains(Condition.Faulty, recording.Conditions("watts")[^50..]);
    });

    [Fact]
    public void A_gearbox_is_quiet_in_every_gear_and_alarms_between_them() => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Gearbox(random));

        recording.AssertAlarm(Onset, 40, feature: null, AnomalyKind.Relation);
        Assert.InRange(recording.Episodes(from: 900).Count(row => row < Onset), 0, 1);
    });

    [Fact]
    public void One_weak_cell_of_24_is_named() => Recording.OnSeveral(random =>
    {
        var (charge, names) = (random.Wander(0.06), string.Join(' ', Enumerable.Range(0, 24).Select(cell => $"cell{cell}")));
        var readings = Every(5, 2500, names, (row, _) => charge() is var shared
            ? [.. Enumerable.Range(0, 24).Select(cell => random.Around(3.3 + shared - (cell == 5 ? Math.Max(0, row - Onset) * 0.0005 : 0), 0.002))]
            : []);

        new Recording(readings).AssertAlarm(Onset, 60, "cell5", AnomalyKind.Relation);
    });

    [Fact]
    public void Of_two_solar_strings_the_dead_one_is_blamed() => Recording.OnSeveral(random =>
    {
        var haze = random.Wander(0.2);
        var readings = Every(5, 2500, "east west", (row, hours) => Math.Max(0, Daylight(hours)) * Math.Exp(haze()) is var sun
            ? [Math.Round(sun * random.Around(1800, 20)), row < Onset ? Math.Round(sun * random.Around(1700, 20)) : 0]
            : []);

        new Recording(readings).AssertAlarm(Onset, 150, "west", AnomalyKind.Relation);
    });

    [Fact]
    public void A_relation_that_is_mended_ends_quietly_and_alarms_when_it_breaks_again() => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Blower(random, 3300, power: 3, row => row is (>= 1800 and < 2200) or >= 3000 ? 1.2 : 1));

        var conditions = recording.Conditions("watts");
        Assert.DoesNotContain(recording.Endings, ending => ending.Row is >= 1840 and < 2200);
        Assert.InRange(Array.LastIndexOf(conditions, Condition.Faulty, 2900), 2150, 2250);
        Assert.Equal(Condition.Ordinary, conditions[2350]);
        Assert.All(recording.Anomalies[2200..2400], Assert.Null);
        recording.AssertAlarm(3000, 30, "watts", AnomalyKind.Relation);
    });

    [Fact]
    public void What_the_others_imply_is_given_for_the_window_and_changes_nothing()
    {
        var readings = Blower(new(1), 2500, power: 3, row => row < Onset ? 1 : 1.2);
        var detector = new Recording(readings).Detector;
        var saved = detector.Save();

        var implied = detector.ImpliedInWindow()[1];

        var errors = readings[^500..].Zip(implied[^500..], (reading, watts) => Math.Abs((watts / Watts(reading["speed"], 3)) - 1));
        Assert.InRange(errors.Average(), 0, 0.02);
        Assert.Equal(saved, detector.Save());
    }

    private static double Watts(double speed, int power) => 900 * Math.Pow(speed / 50, power);

    private static Reading[] Blower(Random random, int rows, int power, Func<int, double> health)
    {
        var demand = random.Wander(4);
        return Every(1, rows, "speed watts", (row, _) => Math.Round(Math.Clamp(random.Around(40 + demand(), 4), 25, 55), 1) is var speed
            ? [speed, Math.Round(Watts(speed, power) * health(row) * random.Around(1, 0.01, 5))]
            : []);
    }

    private static Reading[] Gearbox(Random random) => Every(1, 2400, "motor shaft", (row, _) =>
    {
        var (motor, ratio) = (random.Around(1400, 120, 0), (row / 25 % 3) + 1.0);
        return [motor, random.Around(motor * (row < Onset ? ratio : Math.Min(ratio, 2) + 0.5), 8, 0)];
    });
}
