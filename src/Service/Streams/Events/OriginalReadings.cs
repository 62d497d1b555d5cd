using IdkS.Telemetry;

namespace IdkS.Service.Streams.Events;

/// <summary>An event as version 0.1 named it. It is decoded when a stream first asks, and all the event's streams share it.</summary>
internal sealed class OriginalReadings(TelemetryEvent sent, EventDecoder decoder)
{
    private ILookup<string, (int Index, Reading Reading)>? _byStream;

    public ILookup<string, (int Index, Reading Reading)> ByStream => LazyInitializer.EnsureInitialized(
        ref _byStream, () => decoder.DecodeWithOriginalNames(sent).Readings.Index().ToLookup(entry => entry.Item.Stream));

    /// <summary>Whether a stream has chosen these readings.</summary>
    public bool AreUsed { get; set; }
}
