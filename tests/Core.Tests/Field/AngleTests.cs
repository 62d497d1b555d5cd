using static IdkS.Core.Tests.Field.Devices;

namespace IdkS.Core.Tests.Field;

public class AngleTests
{
    [Theory]
    [InlineData(360, 0)]
    [InlineData(360, -180)]
    [InlineData(Math.Tau, 0)]
    public void A_direction_passes_the_end_of_its_circle_quietly(double circle, double lowest) => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Vane(random, circle, lowest));

        Assert.Equal([FeatureType.Angle], recording.Detector.FeatureTypes);
        recording.AssertEpisodes(0, from: 1750);
    });

    [Fact]
    public void A_sudden_turn_alarms_and_a_direction_is_expected() => Recording.OnSeveral(random =>
    {
        var readings = Vane(random, 360, 0);
        var due = readings[2900]["direction"];

        var anomaly = new Recording(readings.Set(2900..2901, "direction", angle => (angle + 150) % 360)).AssertAlarm(2900, 1, "direction", AnomalyKind.Jump);

        Assert.InRange(anomaly.Features[0].Expected, 0, 360);
        Assert.InRange(Math.IEEERemainder(anomaly.Features[0].Expected - due, 360), -30, 30);
    });

    [Fact]
    public void A_voltage_that_drops_from_340_to_nothing_is_no_angle() => Recording.OnSeveral(random =>
    {
        var recording = new Recording(Every(1, 1100, "volts", (row, _) => [row == 1000 ? 0 : random.Around(340, 2)]));

        recording.AssertAlarm(1000, 1, "volts", AnomalyKind.Value);
        Assert.Equal([FeatureType.Gauge], recording.Detector.FeatureTypes);
    });

    [Fact]
    public void Skewed_noise_is_no_angle_though_it_leaps_by_about_a_circle() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 6000, "a b", (_, _) => [Math.Exp(2 + (1.5 * random.Gaussian())), Math.Round(random.Gaussian())]);

        Assert.Equal([FeatureType.Gauge, FeatureType.Gauge], new Recording(readings).Detector.FeatureTypes);
    });

    [Fact]
    public void A_fix_at_0_0_alarms_and_a_ferrys_crossings_do_not() => Recording.OnSeveral(random =>
    {
        var readings = Every(1, 2600, "lat lon", (row, _) =>
        {
            var way = Math.Clamp((1.6 * Math.Abs((row % 130 / 65.0) - 1)) - 0.3, 0, 1);
            return row == 2400 ? [0, 0] : [random.Around(55.6 + (0.1 * way), 5e-5, 6), random.Around(12.6 + (0.3 * way), 5e-5, 6)];
        });

        Assert.Equal([2400], new Recording(readings).Episodes(from: 300));
    });

    // From 40 degrees before the end of the circle to 40 after it.
    private static Reading[] Vane(Random random, double circle, double lowest)
    {
        var gusts = random.Wander(8);
        return Every(10, 3000, "direction", (row, _) =>
            [lowest + (random.Around(320 + Math.Clamp((row - 1500) * 0.1, 0, 80) + gusts(), 3, 1) % 360 * circle / 360)]);
    }
}
