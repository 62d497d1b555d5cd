using System.Buffers;
using IdkS.Telemetry.Files;

namespace IdkS.Cli.Scoring;

/// <summary>Keeps detectors in a temporary file between their turns. Several threads may use it at once.</summary>
internal sealed class DetectorShelf : IDisposable
{
    private readonly FileStream _file = Scratch.Create();
    private long _length;

    /// <param name="former">Where the same detector was before, which is used again if it has room.</param>
    public Place Put(Detector detector, Place former) => detector.Save(state =>
    {
        var room = state.Length + (state.Length / 4);
        var place = state.Length <= former.Room ? former : new(Interlocked.Add(ref _length, room) - room, room, 0);
        RandomAccess.Write(_file.SafeFileHandle, state, place.Start);
        return place with { Length = state.Length };
    });

    public Detector Take(Place place)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(place.Length);
        var state = buffer.Memory.Span[..place.Length];
        RandomAccess.Read(_file.SafeFileHandle, state, place.Start);
        return Detector.Load(state);
    }

    public void Dispose() => _file.Dispose();

    internal readonly record struct Place(long Start, int Room, int Length);
}
