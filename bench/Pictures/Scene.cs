using IdkS.Cli.Simulation;
using IdkS.Service.Rules;
using IdkS.Telemetry;

namespace IdkS.Bench.Pictures;

/// <summary>A generated device that reports every five minutes, and shows one kind of anomaly.</summary>
/// <param name="Noise">The standard deviation of what is added to the signal.</param>
/// <param name="Signal">The value, given the readings since the fault began (negative before it) and a draw of noise. NaN is none.</param>
internal sealed record Scene(AnomalyKind Kind, string Feature, double Noise, Func<int, double, double> Signal)
{
    private const int Day = 288;
    private const int Before = 16 * Day;

    private static readonly DateTimeOffset FaultTime = new(2026, 3, 18, 2, 0, 0, TimeSpan.Zero);

    public static Scene[] All { get; } =
    [
        new(AnomalyKind.Value, "vibration", 0.06, (t, noise) => (t == 0 ? 4.4 : 2) + Wave(t, 90, 0.3) + noise),
        new(AnomalyKind.Jump, "tankLevel", 0.2, (t, noise) => 55 + Wave(t + 60, 230, 30) - (t is >= 0 and < 3 ? 22 : 0) + noise),
        new(AnomalyKind.Shift, "pressure", 0.05, (t, noise) => 4.8 + Wave(t + 144, 2 * Day, 0.5) - (0.1 * Math.Clamp(t, 0, 6)) + noise),
        new(AnomalyKind.Drift, "bearingTemperature", 0.3, (t, noise) => 61 + (Math.Max(0, t) * 0.003) + noise)
        {
            After = 1500,
            ZoomsOut = 3,
        },
        new(AnomalyKind.Noisy, "valve", 0.5, (t, noise) => (IsOn(t, t < 0 ? 40 : 4, 0.5) ? 80 : 5) + noise),
        new(AnomalyKind.Calm, "flow", 2, (t, noise) => 50 + (t < 0 ? noise : noise / 15)),
        new(AnomalyKind.Rhythm, "fridgePower", 1.5, (t, noise) => (t >= 0 || IsOn(t, 24, 0.65) ? 120 : 8) + noise),
        new(AnomalyKind.Schedule, "officePower", 0.8, (t, noise) => (IsOn(t - 72, Day, 0.4) || t is >= 0 and < 36 ? 45 : 10) + noise)
        {
            After = 240,
            ZoomsOut = 2,
        },
        new(AnomalyKind.Relation, "fanSpeed", 15, (t, noise) => ((300 + (27 * Duty(t))) * (1 - (0.01 * Math.Clamp(t, 0, 15)))) + noise)
        {
            Other = ("duty", Duty),
        },
        new(AnomalyKind.Rate, "waterMeter", 0.1, (t, noise) => 18_000 + (2 * t) + (6 * Math.Max(0, t)) + noise),
        new(AnomalyKind.Reset, "energyMeter", 0.1, (t, noise) => (t < 0 ? 9600 : 0) + (2 * t) + Math.Abs(noise)),
        new(AnomalyKind.Stuck, "humidity", 0.4, (t, noise) => t < 0 ? 48 + Wave(t, 130, 5) + noise : 48.2),
        new(AnomalyKind.Missing, "oxygen", 0.1, (t, noise) => t < 0 ? 8 + Wave(t, 130, 1) + noise : double.NaN),
        new(AnomalyKind.Silent, "temperature", 0.1, (t, noise) => 21 + Wave(t, 130, 1) + noise) { Outage = 120 },
        new(AnomalyKind.Limit, "fridgeTemperature", 0.15, (t, noise) => 5 + Wave(t, 40, 1) + Math.Clamp(t / 15.0, 0, 5) + noise)
        {
            Limit = 8,
        },
    ];

    /// <summary>Readings from the start of the fault to the end.</summary>
    public int After { get; init; } = 100;

    /// <summary>Readings that are lost when the fault starts.</summary>
    public int Outage { get; init; }

    /// <summary>How often the picture is zoomed out from the episode.</summary>
    public int ZoomsOut { get; init; } = 1;

    /// <summary>The most that a rule allows the feature.</summary>
    public double? Limit { get; init; }

    public RuleBook Rules => Limit is null ? RuleBook.Empty : new([new() { Limits = [new(Feature, Min: null, Max: Limit)] }]);

    /// <summary>A second feature, which keeps the readings coming when the first has no value.</summary>
    public (string Name, Func<int, double> Signal) Other { get; init; } = ("online", _ => 1);

    public IEnumerable<Reading> Readings()
    {
        var random = new Random(1);
        return Enumerable.Range(-Before, Before + After).Select(t => t < 0 ? t : t + Outage).Select(t =>
        {
            var (time, value) = (FaultTime.AddMinutes(5 * t), Math.Round(Signal(t, Noise * random.NextGaussian()), 2));
            return double.IsNaN(value)
                ? new Reading("device", time, [Other.Name], [Other.Signal(t)])
                : new("device", time, [Feature, Other.Name], [value, Other.Signal(t)]);
        });
    }

    private static double Duty(int t) => Math.Round(58 + Wave(t, 47, 18) + Wave(t, 113, 12));

    private static double Wave(int t, int period, double height) => height * Math.Sin(Math.Tau * t / period);

    private static bool IsOn(int t, int period, double duty) => (t + (2 * Before)) % period < duty * period;
}
