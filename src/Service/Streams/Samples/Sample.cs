using IdkS.Peers;
using IdkS.Service.Streams.Events;

namespace IdkS.Service.Streams.Samples;

/// <summary>What a stream read in one second, as its group is told of it.</summary>
/// <param name="Values">One for each of the features; NaN where it gave none.</param>
/// <param name="Time">The device's if that is plausible, and else the hub's.</param>
/// <param name="Reading">The number of its first reading in the stream.</param>
/// <param name="IsHistory">It only teaches.</param>
internal sealed record Sample(
    string Stream,
    FeatureSet Features,
    double[] Values,
    DateTime Time,
    EventPosition Position,
    long Reading,
    string? Device,
    bool IsHistory)
{
    public long Second => Time.Ticks / TimeSpan.TicksPerSecond;
}
