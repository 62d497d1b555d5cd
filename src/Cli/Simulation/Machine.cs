using IdkS.Telemetry;

namespace IdkS.Cli.Simulation;

/// <summary>One simulated device. All its sensors follow one load, which is what correlates them.</summary>
internal sealed class Machine(string id, MachineKind kind, Fault? fault, int seed)
{
    private readonly Random _random = new(seed);
    private double _wander;

    public string Id => id;

    public Fault? Fault => fault;

    public Reading Read(long tick, DateTimeOffset time)
    {
        _wander = (0.95 * _wander) + (0.03 * (_random.NextDouble() - 0.5));

        // Two rhythms that never line up, flattened where the machine reaches its limits.
        var phase = (Math.Tau * tick / kind.Cycle) + seed;
        var load = 0.5 + (0.38 * Math.Tanh((1.7 * Math.Sin(phase)) + (0.7 * Math.Sin(phase / Math.E)))) + _wander;
        return new Reading(id, time, kind.Features, Array.ConvertAll(kind.Sensors, Measure));

        double Measure(Sensor sensor) => sensor.Read(sensor.Name == fault?.Sensor ? fault.Distort(load, tick) : load, _random);
    }
}
