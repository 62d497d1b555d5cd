using System.Collections.Immutable;
using IdkS.Telemetry;

namespace IdkS.Service.Legacy;

/// <summary>An event as earlier releases named it. It is decoded when a stream first asks, and all its streams share it.</summary>
internal sealed class FormerReadings(TelemetryEvent sent, EventDecoder decoder, bool isNewlyRead)
{
    private ILookup<string, (int Index, Reading Reading)>[]? _byRelease;
    private ImmutableHashSet<string> _takers = [];

    /// <summary>Each stream's readings, by the latest release that differs from this one, and then by any earlier.</summary>
    public ILookup<string, (int Index, Reading Reading)>[] ByRelease => LazyInitializer.EnsureInitialized(
        ref _byRelease, () => isNewlyRead ? [Decode(Release.Third), Decode(Release.First)] : [Decode(Release.First)]);

    /// <summary>The streams that got the event before, and that it no longer names.</summary>
    public string[] Left { get; set; } = [];

    public bool AreUsed => !_takers.IsEmpty;

    /// <summary>Whether those have all kept it, so that its new streams must not have it too.</summary>
    public bool AreKept => Left.Length > 0 && Array.TrueForAll(Left, _takers.Contains);

    /// <summary>A stream that loses a race chooses again.</summary>
    public void Choose(string stream, bool takesThem) => ImmutableInterlocked.Update(
        ref _takers, (takers, choice) => choice.takesThem ? takers.Add(choice.stream) : takers.Remove(choice.stream), (stream, takesThem));

    private ILookup<string, (int Index, Reading Reading)> Decode(Release release) =>
        decoder.DecodeAs(release, sent).Readings.Index().ToLookup(entry => entry.Item.Stream);
}
