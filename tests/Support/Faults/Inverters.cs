using IdkS.Service.Streams.Events;
using IdkS.Telemetry;

namespace IdkS.Tests.Support.Faults;

/// <summary>A generated fleet: inverters of different sizes under one sky, which report each minute, each a few seconds off.</summary>
internal sealed record Inverters(int Count, int Minutes)
{
    private static readonly string[] Features = ["power", "voltage"];

    public string Prefix { get; init; } = "roof/";

    public DateTime Start { get; init; } = HubPartition.Start;

    /// <summary>The share of its power that an inverter gives in a minute.</summary>
    public Func<int, int, double> Health { get; init; } = (_, _) => 1;

    /// <summary>What is added to an inverter's voltage in a minute.</summary>
    public Func<int, int, double> Surge { get; init; } = (_, _) => 0;

    /// <summary>A loss that comes and goes so gently that only peers can show it.</summary>
    public static double Fading(int minute, int from, int until) =>
        1 - (0.25 * Math.Clamp(Math.Min(minute - from, until - minute) / 60.0, 0, 1));

    /// <summary>In the order of their times.</summary>
    public List<Reading> Readings()
    {
        var (random, readings) = (new Random(1), new List<Reading>());
        for (var minute = 0; minute < Minutes; minute++)
        {
            var sun = 0.6 + (0.25 * Math.Sin(minute / 13.0)) + (0.1 * Math.Sin(minute / 5.3));
            for (var number = 0; number < Count; number++)
            {
                var power = (3000 + (400 * (number % 5))) * sun * Health(number, minute) * (1 + (0.04 * (random.NextDouble() - 0.5)));
                var voltage = 230 + Surge(number, minute) + (2 * random.NextDouble());
                var time = Start.AddMinutes(minute).AddSeconds(random.Next(-3, 4));
                readings.Add(new($"{Prefix}{number}", time, Features, [Math.Round(power), Math.Round(voltage, 1)]));
            }
        }

        return [.. readings.OrderBy(reading => reading.Time)];
    }

    /// <summary>Each device keeps to one partition, and the hub takes a reading a second after it was taken.</summary>
    public DeliveredEvent[][] Events(int partitions) =>
    [
        .. Readings().GroupBy(reading => int.Parse(reading.Stream[Prefix.Length..], null) % partitions).OrderBy(group => group.Key)
            .Select(group => group.Select((reading, sequence) => new DeliveredEvent(
                new("namespace/telemetry", $"{group.Key}", sequence, reading.Time.Value.UtcDateTime.AddSeconds(1)),
                new(EventBody.From(reading)))).ToArray()),
    ];

    public static IEnumerable<string> Csv(IEnumerable<Reading> readings) => readings
        .Select(one => FormattableString.Invariant($"{one.Time:O},{one.Stream},{one.Values[0]},{one.Values[1]}"))
        .Prepend("timestamp,device,power,voltage");
}
