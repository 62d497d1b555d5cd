using IdkS.Cli.Simulation;

namespace IdkS.Cli.Tests.Simulation;

public sealed class PlantTests
{
    private static readonly DateTimeOffset Start = new(2026, 3, 2, 8, 0, 0, TimeSpan.Zero);

    [Fact]
    public void For_two_hours_every_fault_alarms_and_neither_the_drift_nor_a_healthy_machine_does()
    {
        var plant = new Plant();
        var detectors = plant.Machines.ToDictionary(machine => machine, _ => new Detector());
        var caught = new Dictionary<Fault, AnomalyKind>();
        var falseAlarms = new List<string>();

        for (var tick = 1; tick <= 2 * Fault.TicksBetween; tick++)
        {
            foreach (var (machine, reading) in plant.Machines.Zip(plant.Next(Start.AddSeconds(tick))))
            {
                // The leap back to true values, as a fault ends, may alarm too.
                var anomaly = detectors[machine].Observe(reading.Names, reading.Values, reading.Time, null).Anomaly;
                var fault = machine.Faults.FirstOrDefault(one =>
                    one is not Drift && Enumerable.Range(tick - 9, 10).Any(at => one.IsActive(at)));
                if (anomaly is not null && fault is null)
                {
                    falseAlarms.Add($"{machine.Id} at {tick}: {anomaly.Kind}");
                }
                else if (anomaly is not null && fault.IsActive(tick) && fault.Sensor == anomaly.Features[0].Name)
                {
                    caught.TryAdd(fault, anomaly.Kind);
                }
            }
        }

        var faults = plant.Machines.SelectMany(machine => machine.Faults).Where(fault => fault is not Drift);
        Assert.Empty(faults.Except(caught.Keys));
        Assert.All(caught, first => Assert.Contains(first.Value, KindsOf(first.Key)));
        Assert.True(falseAlarms.Count == 0, string.Join('\n', falseAlarms));
    }

    [Fact]
    public void A_fleet_of_any_size_has_distinct_devices_with_their_own_values()
    {
        var readings = new Plant(10_000).Next(Start);

        Assert.Equal(10_000, readings.DistinctBy(reading => reading.Stream).Count());
        Assert.NotEqual(readings[0].Values, readings[Plant.DefaultDevices].Values);
    }

    private static AnomalyKind[] KindsOf(Fault fault) => fault switch
    {
        Freeze => [AnomalyKind.Stuck],
        Leak => [AnomalyKind.Rate],
        // The sensor leaves the others with a leap, so both are true of it.
        BrokenCorrelation => [AnomalyKind.Value, AnomalyKind.Jump],
        _ => [AnomalyKind.Value],
    };
}
