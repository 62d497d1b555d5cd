using System.Text;
using System.Text.Json;
using IdkS.Service.Streams.Events;
using IdkS.Telemetry;

namespace IdkS.Tests.Support.Faults;

/// <summary>Generates the events of one partition: numbered from 0, evenly spaced, and the same on every run.</summary>
internal sealed class HubPartition(string id = "0", DateTime? start = null, int seed = 1, double secondsApart = 1)
{
    /// <summary>Enough readings for any stream to be ready.</summary>
    public const int WarmUp = 300;

    public static readonly DateTime Start = new(2026, 1, 5, 10, 0, 0, DateTimeKind.Utc);

    private readonly Random _random = new(seed);
    private long _sequence;

    /// <summary>A body with three steady features, of which the temperature is off by some standard deviations.</summary>
    public string Body(string stream, double deviations = 0) => JsonSerializer.Serialize(new
    {
        deviceId = stream,
        temperature = Math.Round(70 + Noise() + deviations, 2),
        vibration = Math.Round(0.02 + (0.002 * Noise()), 5),
        pressure = Math.Round(101_325 + (500 * Noise())),
    });

    /// <summary>A body with as many features as a reading can have, so that they do not fit beside any others.</summary>
    public static string WidestBody(string stream, Func<int, string> name = null, Func<int, double> value = null)
    {
        var features = Enumerable.Range(0, Limits.Features).ToDictionary(name ?? (i => $"f{i}"), i => (object)(value?.Invoke(i) ?? i));
        return JsonSerializer.Serialize(features.Append(new("deviceId", stream)).ToDictionary());
    }

    public DeliveredEvent Event(string body) => Event(Encoding.UTF8.GetBytes(body));

    public DeliveredEvent Event(byte[] body)
    {
        var sequence = _sequence++;
        return new(new EventPosition("namespace/telemetry", id, sequence, (start ?? Start).AddSeconds(sequence * secondsApart)), new(body));
    }

    /// <summary>One event that holds several readings.</summary>
    public DeliveredEvent Event(IEnumerable<string> bodies) => Event($"[{string.Join(',', bodies)}]");

    public DeliveredEvent Spike(string stream, double deviations = 500) => Event(Body(stream, deviations));

    public DeliveredEvent[] Quiet(string stream, int count) => [.. Enumerable.Range(0, count).Select(_ => Event(Body(stream)))];

    /// <summary>Streams in turn, with a spike or a bad event now and then.</summary>
    public DeliveredEvent[] Mixed(int count, params string[] streams) =>
    [
        .. Enumerable.Range(0, count).Select(i => _random.Next(200) switch
        {
            0 => Event($"not telemetry {i}"),
            1 or 2 => Spike(streams[i % streams.Length], 100 + i),
            _ => Event(Body(streams[i % streams.Length])),
        }),
    ];

    /// <summary>Bounded, so that a quiet reading never alarms.</summary>
    private double Noise() => (_random.NextDouble() - 0.5) * Math.Sqrt(12);
}
