using IdkS.Core.Tests.Field;

namespace IdkS.Core.Tests.Detection;

/// <summary>The two settings that only rules give.</summary>
public class OperatorTests
{
    private static readonly DetectorOptions Frozen = new() { IsFrozen = true };

    [Fact]
    public void An_ignored_feature_may_do_anything_while_the_others_still_alarm() => Recording.OnSeveral(random =>
    {
        var readings = Devices.Greenhouse(random, 3000)
            .Set(1000..1001, "humidity", _ => 1e6)
            .Set(1300..1600, "humidity", _ => 60)
            .Set(1800..2100, "humidity", _ => double.NaN)
            .Set(2300.., "humidity", value => value + random.Around(40, 10))
            .Set(2700..2701, "air", value => value + 8);

        var recording = new Recording(readings, new() { Ignored = new HashSet<string> { "humidity" } });

        recording.AssertAlarm(2700, within: 1, "air", AnomalyKind.Value, AnomalyKind.Jump);
        recording.AssertEpisodes(most: 1, from: 1000);
    });

    [Fact]
    public void A_healthy_device_is_quiet_while_frozen_and_after() => Recording.OnSeveral(random =>
    {
        var readings = Devices.Greenhouse(random, 4000).With(Devices.Meter(random, 4000));

        var (detector, alarms) = Run(readings, frozen: 2400..3333);

        Assert.DoesNotContain(alarms, row => row >= 2400);
        Assert.Equal(4000 - 933, detector.Readings);
    });

    [Fact]
    public void A_lasting_shift_alarms_once_while_frozen_and_leaves_no_trace() => Recording.OnSeveral(random =>
    {
        var readings = Devices.Greenhouse(random, 4300).Set(2500..3900, "air", value => value + 30);

        var (detector, alarms) = Run(readings, frozen: 2400..4000);

        Assert.All(alarms.Where(row => row >= 2400), row => Assert.InRange(row, 2500, 2502));
        Assert.Contains(2500, alarms);
        Assert.InRange(detector.Snapshot().Values[0].Max(), 20, 30);
    });

    [Fact]
    public void Saving_and_loading_a_frozen_detector_changes_no_bit()
    {
        var rows = Signals.Make(900, seed: 1, (row, random) => [random.Gaussian() + (row > 450 ? 20 : 0), random.Gaussian()]);
        var (steady, reloaded) = (new Detector(), new Detector());

        foreach (var (index, chunk) in rows.Chunk(30).Index())
        {
            var options = new DetectorOptions { IsFrozen = index is < 2 or (> 12 and < 25), Ignored = new HashSet<string> { $"f{index % 3}" } };
            steady.Reconfigure(options);
            reloaded.Reconfigure(options);
            reloaded = Detector.Load(reloaded.Save());
            Assert.Equal(steady.Run(chunk).Spelt(), reloaded.Run(chunk).Spelt());
        }
    }

    private static (Detector, List<int> Alarms) Run(Reading[] readings, Range frozen)
    {
        var (detector, alarms) = (new Detector(), new List<int>());
        foreach (var (row, reading) in readings.Index())
        {
            detector.Reconfigure(row >= frozen.Start.Value && row < frozen.End.Value ? Frozen : new());
            if (detector.Observe(reading.Names, reading.Values, reading.Time, null).Anomaly is not null)
            {
                alarms.Add(row);
            }
        }

        return (detector, alarms);
    }
}
