namespace IdkS.Cli.Simulation;

/// <summary>A type of machine: what it measures, and how many ticks its load takes to rise and fall.</summary>
internal sealed record MachineKind(string Name, int Cycle, params Sensor[] Sensors)
{
    public static readonly MachineKind Pump = new(
        "pump",
        Cycle: 190,
        new("flow", 38, 62, 0.5, 1),
        new("pressure", 5.4, 4.1, 0.03, 2),
        new("vibration", 1.6, 2.6, 0.06, 2));

    public static readonly MachineKind Compressor = new(
        "compressor",
        Cycle: 220,
        new("airflow", 310, 540, 4, 0),
        new("current", 41, 78, 0.6, 1),
        new("temperature", 68, 84, 0.4, 1));

    public static readonly MachineKind Chiller = new(
        "chiller",
        Cycle: 160,
        new("power", 52, 96, 1.2, 1),
        new("condenserTemperature", 29, 31, 0.25, 1),
        new("supplyTemperature", 6.2, 7.1, 0.06, 2));

    public static readonly MachineKind Boiler = new(
        "boiler",
        Cycle: 240,
        new("gasFlow", 22, 58, 0.7, 1),
        new("steamPressure", 8.6, 7.9, 0.03, 2),
        new("flueTemperature", 148, 196, 1.1, 0),
        new("waterMeter", 0.8, 1.6, 0.03, 2, IsMeter: true));

    public static readonly MachineKind Fan = new(
        "fan",
        Cycle: 130,
        new("speed", 900, 1450, 8, 0),
        new("current", 6.5, 14, 0.15, 1),
        new("vibration", 0.9, 1.8, 0.05, 2));

    /// <summary>One array for all readings of this kind, which is the detector's fast case.</summary>
    public string[] Features { get; } = [.. Sensors.Select(sensor => sensor.Name)];
}
