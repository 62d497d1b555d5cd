using IdkS.Telemetry;

namespace IdkS.Cli.Tests.Sending;

internal static class Readings
{
    /// <summary>Readings whose one feature counts from 0, dealt to the streams in turn.</summary>
    public static Reading[] Counting(int count, params string[] streams) =>
        [.. Enumerable.Range(0, count).Select(number => new Reading(streams[number % streams.Length], Time: null, ["level"], [number]))];
}
