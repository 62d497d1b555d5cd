using System.Collections.Concurrent;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;

namespace IdkS.Service.Legacy;

/// <summary>Streams that an event's former names led to, and that no earlier release stored. That never changes.</summary>
internal sealed class NewStreams
{
    private const int MostRemembered = 100_000;

    private readonly ConcurrentDictionary<string, bool> _streams = [];

    public bool Contains(string stream) => _streams.ContainsKey(stream);

    public void Note(StreamState state, StreamEvent first)
    {
        if (!state.Ledger.IsInherited && first.Readings.Count == 0 && _streams.Count < MostRemembered)
        {
            _streams[state.Stream] = true;
        }
    }
}
