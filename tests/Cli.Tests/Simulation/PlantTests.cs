using IdkS.Cli.Simulation;

namespace IdkS.Cli.Tests.Simulation;

public sealed class PlantTests
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 8, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Every_fault_alarms_each_time_and_neither_the_drift_nor_a_healthy_machine_does()
    {
        foreach (var machine in new Plant().Machines)
        {
            var (detector, faults) = (new Detector(), machine.Faults.Where(fault => fault is not Drift).ToList());
            var caught = new Dictionary<(Fault Fault, int Round), Anomaly>();
            for (var tick = 1; tick <= Fault.TicksBetween + Plant.History + 600; tick++)
            {
                if (machine.Read(tick, Start.AddSeconds(tick)) is { } reading
                    && detector.Observe(reading.Names, reading.Values, reading.Time, null).Anomaly is { } anomaly)
                {
                    // An outage is told by the reading that ends it.
                    var fault = faults.Find(one => one.IsActive(one is Outage ? tick - 1 : tick));
                    Assert.True(fault is not null, $"{machine.Id} gave a false {anomaly.Kind} at {tick}.");
                    caught.TryAdd((fault, tick / Fault.TicksBetween), anomaly);
                }
            }

            Assert.Equal(2 * faults.Count, caught.Count);
            Assert.All(caught, first => Assert.Equal(KindOf(first.Key.Fault), first.Value.Kind));
            Assert.All(
                caught.Where(first => first.Key.Fault is not Outage),
                first => Assert.Equal(first.Key.Fault.Sensor, first.Value.Features[0].Name));
        }
    }

    [Fact]
    public async Task The_live_ticks_follow_the_past_ones_without_a_pause()
    {
        var times = await new Plant().RunAsync().Take(Plant.History + 2).Select(tick => tick[0].Time.Value).ToListAsync();

        Assert.Equal([TimeSpan.FromSeconds(1)], times.Zip(times.Skip(1), (before, after) => after - before).Distinct());
    }

    [Fact]
    public void A_fleet_of_any_size_has_distinct_devices_with_their_own_values()
    {
        var readings = new Plant(10_000).Next(Start);

        Assert.Equal(10_000, readings.DistinctBy(reading => reading.Stream).Count());
        Assert.NotEqual(readings[0].Values, readings[Plant.DefaultDevices].Values);
    }

    private static AnomalyKind KindOf(Fault fault) => fault switch
    {
        Freeze => AnomalyKind.Stuck,
        Leak => AnomalyKind.Rate,
        Outage => AnomalyKind.Silent,
        BrokenRelation => AnomalyKind.Relation,
        _ => AnomalyKind.Value,
    };
}
