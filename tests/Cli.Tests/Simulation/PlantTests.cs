using IdkS.Cli.Simulation;

namespace IdkS.Cli.Tests.Simulation;

public sealed class PlantTests
{
    [Fact]
    public void For_two_hours_every_fault_alarms_and_neither_the_drift_nor_a_healthy_machine_does()
    {
        var plant = new Plant();
        var detectors = plant.Machines.ToDictionary(machine => machine, _ => new Detector());
        var log = new List<(string Machine, int Tick, bool IsFaulty, bool Alarmed)>();

        for (var tick = 1; tick <= 7200; tick++)
        {
            foreach (var (machine, reading) in plant.Machines.Zip(plant.Next(DateTimeOffset.UnixEpoch)))
            {
                var isFaulty = machine.Fault is not (null or Drift) && machine.Fault.Distort(0.5, tick) != 0.5;
                log.Add((machine.Id, tick, isFaulty, detectors[machine].Observe(reading.Names, reading.Values).Anomaly is not null));
            }
        }

        var faults = log.Where(entry => entry.IsFaulty).GroupBy(entry => (entry.Machine, entry.Tick / 300)).ToList();
        Assert.NotEmpty(faults);
        Assert.All(faults, fault => Assert.Contains(fault, entry => entry.Alarmed));
        Assert.DoesNotContain(log, entry => entry.Alarmed && !entry.IsFaulty);
    }

    [Fact]
    public void A_fleet_of_any_size_has_distinct_devices_with_their_own_values()
    {
        var readings = new Plant(10_000).Next(DateTimeOffset.UnixEpoch);

        Assert.Equal(10_000, readings.DistinctBy(reading => reading.Stream).Count());
        Assert.NotEqual(readings[0].Values, readings[Plant.DefaultDevices].Values);
    }
}
