using System.Text.Json;

namespace IdkS.Tests.Support.Hosting;

/// <summary>Generated events of steady pumps, with gross spikes of vibration.</summary>
internal static class PumpEvents
{
    /// <summary>Recent, so that retention keeps the rows, and on a whole second.</summary>
    public static readonly DateTime Start = DateTime.UtcNow.Date.AddDays(-1);

    /// <summary>Each pump in turn, so reading n of the first has the sequence number (n - 1) × pumps.</summary>
    /// <param name="spikes">The numbers, from 1, of the readings at which every pump spikes.</param>
    public static HubEvent[] Generate(int pumps, int readings, params int[] spikes)
    {
        var noise = new Random(1);
        var sequences = Enumerable.Range(0, pumps * readings);
        return [.. sequences.Select(sequence => new HubEvent(Body(sequence), sequence, Start.AddMilliseconds(sequence)))];

        byte[] Body(int sequence) => JsonSerializer.SerializeToUtf8Bytes(new
        {
            deviceId = $"pump-{(sequence % pumps) + 1}",
            temperature = 70 + noise.NextDouble(),
            vibration = spikes.Contains((sequence / pumps) + 1) ? 50 : noise.NextDouble(),
        });
    }

    public static byte[] AsLines(this IEnumerable<HubEvent> events) => [.. events.SelectMany(each => each.Body.Append((byte)'\n'))];
}
