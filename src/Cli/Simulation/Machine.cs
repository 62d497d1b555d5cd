using IdkS.Service.Telemetry;

namespace IdkS.Cli.Simulation;

/// <summary>One simulated device. All its sensors follow one load, which is what correlates them.</summary>
internal sealed class Machine(string id, MachineKind kind, Fault? fault, int seed)
{
    private readonly Random _random = new(seed);
    private double _wander;

    public Reading Read(long tick, DateTimeOffset time)
    {
        _wander = (0.95 * _wander) + (0.03 * (_random.NextDouble() - 0.5));
        var load = 0.5 + (0.36 * Math.Sin((Math.Tau * tick / kind.Cycle) + seed)) + _wander;
        var values = Array.ConvertAll(kind.Sensors, sensor => sensor.Read(sensor.Name == fault?.Sensor ? fault.Distort(load, tick) : load, _random));
        return new Reading(id, time, kind.Features, values);
    }
}
