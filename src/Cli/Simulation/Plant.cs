using System.Runtime.CompilerServices;
using IdkS.Telemetry;

namespace IdkS.Cli.Simulation;

/// <summary>A generated plant whose devices report once a tick. Its values are the same in every run.</summary>
internal sealed class Plant
{
    public const int DefaultDevices = 6;

    /// <summary>The ticks that <see cref="RunAsync"/> gives at once: enough to fill a window and hold some faults.</summary>
    public const int History = 2200;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);

    /// <summary>A larger plant repeats this line of machines.</summary>
    private static readonly (MachineKind Kind, Fault[] Faults)[] Line =
    [
        (MachineKind.Pump, [new Spike("vibration", First: 1320, Height: 7), new Freeze("pressure", First: 1960)]),
        (MachineKind.Compressor, [new BrokenRelation("current", First: 1810)]),
        (MachineKind.Chiller, [new Drift("condenserTemperature", Height: 0.4)]),
        (MachineKind.Pump, [new Outage(First: 1251)]),
        (MachineKind.Boiler, [new Leak("waterMeter", First: 1550), new Spike("steamPressure", First: 2040, Height: 1.2)]),
        (MachineKind.Fan, []),
    ];

    private readonly Machine[] _machines;
    private long _tick;

    public Plant(int devices = DefaultDevices)
    {
        _machines = new Machine[devices];
        var counts = new Dictionary<string, int>();
        for (var i = 0; i < devices; i++)
        {
            var (kind, faults) = Line[i % Line.Length];
            var number = counts[kind.Name] = counts.GetValueOrDefault(kind.Name) + 1;
            _machines[i] = new Machine($"{kind.Name}-{number}", kind, faults, seed: i);
        }
    }

    public IReadOnlyList<Machine> Machines => _machines;

    /// <summary>The next reading of every device that reports.</summary>
    public Reading[] Next(DateTimeOffset time)
    {
        _tick++;
        return [.. _machines.Select(machine => machine.Read(_tick, time)).OfType<Reading>()];
    }

    /// <summary>The recent past at once, then a tick each second until cancelled.</summary>
    public async IAsyncEnumerable<Reading[]> RunAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        // Ticks that fall due while the reader is busy keep their own times. A pause would make a meter seem to count too slowly.
        for (var time = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds()) - (History * Tick); ; time += Tick)
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (time - DateTimeOffset.UtcNow).Ticks)), cancellation);
            yield return Next(time);
        }
    }
}
