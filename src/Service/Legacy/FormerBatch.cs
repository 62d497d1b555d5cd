using System.Collections.Concurrent;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;

namespace IdkS.Service.Legacy;

/// <summary>A batch as earlier releases named it. A stream that they stored keeps its events, even those that now name another.</summary>
/// <remarks>Names cannot be converted when a stream is loaded, since only an event shows what it was called and what it is now.</remarks>
internal sealed class FormerBatch(EventDecoder decoder)
{
    private readonly ConcurrentDictionary<DeliveredEvent, FormerReadings> _events = new(ReferenceEqualityComparer.Instance);
    private readonly List<(RejectRecord Reject, FormerReadings Former)> _doubtful = [];
    private readonly HashSet<string> _left = [];

    /// <summary>Once the streams have had their events: those emptied by a quality that no stream knew as a feature.</summary>
    public IEnumerable<RejectRecord> LateRejects => _doubtful.Where(entry => !entry.Former.AreUsed).Select(entry => entry.Reject);

    public FormerReadings Of(DeliveredEvent delivered) =>
        _events.GetOrAdd(delivered, static (one, decoder) => new(one.Event, decoder, isNewlyRead: false), decoder);

    public FormerReadings? Find(DeliveredEvent delivered) => _events.TryGetValue(delivered, out var former) ? former : null;

    /// <summary>Takes an event that an earlier release may have read otherwise.</summary>
    /// <returns>The streams that may have got it then, and do not now.</returns>
    public IEnumerable<string> Add(DeliveredEvent delivered, Decoded decoded)
    {
        var former = _events[delivered] = new(delivered.Event, decoder, decoded.IsNewlyRead);
        var streams = decoded.Readings.Select(reading => reading.Stream).ToHashSet();
        if (decoded is { Rejection: { } doubt, HasBadCode: true })
        {
            _doubtful.Add((RejectRecord.Of(delivered, doubt), former));
        }

        // Where one stream got what now goes to several, it mixed them.
        if (decoded.IsNewlyRead && former.ByRelease[0].Count >= streams.Count)
        {
            former.Left = [.. former.ByRelease[0].Select(readings => readings.Key).Except(streams)];
            _left.UnionWith(former.Left);
        }

        return former.Left.Union(decoded.HasBadCode ? former.ByRelease[^1].Select(readings => readings.Key) : []).Except(streams);
    }

    /// <summary>The streams that may keep events under former names, and once those have chosen, the others with what is left.</summary>
    public IEnumerable<IEnumerable<KeyValuePair<string, List<StreamEvent>>>> Rounds(
        Dictionary<string, List<StreamEvent>> streams, NewStreams knownNew)
    {
        if (_left.Count == 0)
        {
            yield return streams;
            yield break;
        }

        yield return streams.Where(stream => _left.Contains(stream.Key) && (!knownNew.Contains(stream.Key) || stream.Value.Exists(IsOwn)));
        yield return streams.Where(stream => !_left.Contains(stream.Key) && stream.Value.Count > stream.Value.RemoveAll(IsKept));

        static bool IsOwn(StreamEvent next) => next.Readings.Count > 0;
        bool IsKept(StreamEvent next) => Find(next.Delivered)?.AreKept == true;
    }
}
