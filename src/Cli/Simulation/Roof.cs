using IdkS.Telemetry;

namespace IdkS.Cli.Simulation;

/// <summary>A generated fleet: inverters of different sizes under one sky, with one event that they share and one laggard.</summary>
internal sealed class Roof
{
    public const int Inverters = 12;

    private const int Laggard = 7;

    private static readonly string[] Features = ["power", "voltage"];
    private static readonly Period Soiling = new(First: 1400, Length: int.MaxValue), Sag = new(First: 1700, Length: 30);

    private readonly Random _random = new(1);
    private double _haze;
    private long _tick;

    public static IEnumerable<(string Id, string Description)> Faults =>
    [
        ($"roof/{Laggard}", "slowly loses a fifth of its power, which the weather does too"),
        ("roof/*", "the grid's voltage sags on all of them for half a minute"),
    ];

    public Reading[] Next(DateTimeOffset time)
    {
        _tick++;
        _haze = (0.98 * _haze) + (0.03 * (_random.NextDouble() - 0.5));
        var sun = 0.65 + (0.2 * Math.Sin(Math.Tau * _tick / 310)) + _haze;
        return [.. Enumerable.Range(1, Inverters).Select(number => new Reading($"roof/{number}", time, Features, Read(number, sun)))];
    }

    private double[] Read(int number, double sun)
    {
        var loss = number == Laggard ? 0.2 * Math.Min(1, Soiling.Age(_tick) / 200.0) : 0;
        var power = (3000 + (400 * (number % 5))) * sun * (1 - loss) * (1 + (0.05 * (_random.NextDouble() - 0.5)));
        return [Math.Round(power), Math.Round(231 - (Sag.Age(_tick) > 0 ? 25 : 0) + (0.6 * _random.NextGaussian()), 1)];
    }

    private sealed record Period(int First, int Length)
    {
        /// <returns>The ticks for which it has lasted, or 0 outside it.</returns>
        public long Age(long tick) => tick >= First && tick - First < Length ? tick - First + 1 : 0;
    }
}
