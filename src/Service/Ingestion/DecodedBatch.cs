using System.Runtime.InteropServices;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;

namespace IdkS.Service.Ingestion;

/// <summary>Events sorted into their streams, in order, with the unreadable ones set aside.</summary>
internal sealed class DecodedBatch
{
    /// <summary>Compressed events can hold far more than their size suggests. Results do not depend on where a batch is cut.</summary>
    private const int MostBytes = 64 << 20;

    private readonly List<(RejectRecord Reject, FormerReadings Former)> _doubtful = [];
    private readonly HashSet<string> _left = [];
    private long _bytes;

    public Dictionary<string, List<StreamEvent>> Streams { get; } = [];

    public List<RejectRecord> Rejects { get; } = [];

    /// <summary>Once the streams have had their events: those emptied by a quality that no stream knew as a feature.</summary>
    public IEnumerable<RejectRecord> LateRejects => _doubtful.Where(entry => !entry.Former.AreUsed).Select(entry => entry.Reject);

    public List<Probe> Probes { get; } = [];

    /// <summary>Gives one batch, or several in turn if one would take too much memory.</summary>
    public static IEnumerable<DecodedBatch> From(IEnumerable<DeliveredEvent> events, EventDecoder decoder)
    {
        var batch = new DecodedBatch();
        foreach (var delivered in events)
        {
            if (batch._bytes > MostBytes)
            {
                yield return batch;
                batch = new DecodedBatch();
            }

            if (Probe.Of(delivered) is { } probe)
            {
                batch.Probes.Add(probe);
            }
            else
            {
                batch.Add(delivered, decoder);
            }
        }

        yield return batch;
    }

    /// <summary>The streams that may keep events under former names, and once those have chosen, the others with what is left.</summary>
    /// <param name="mayKeep">False for a stream that is known not to.</param>
    public IEnumerable<IEnumerable<KeyValuePair<string, List<StreamEvent>>>> Rounds(Func<string, bool> mayKeep)
    {
        if (_left.Count == 0)
        {
            yield return Streams;
            yield break;
        }

        yield return Streams.Where(stream => _left.Contains(stream.Key) && (mayKeep(stream.Key) || stream.Value.Exists(IsOwn)));
        yield return Streams.Where(stream => !_left.Contains(stream.Key) && stream.Value.Count > stream.Value.RemoveAll(IsKept));

        static bool IsOwn(StreamEvent next) => next.Readings.Count > 0;
        static bool IsKept(StreamEvent next) => next.Former.AreKept;
    }

    private void Add(DeliveredEvent delivered, EventDecoder decoder)
    {
        var decoded = decoder.Decode(delivered.Event);
        var former = new FormerReadings(delivered.Event, decoder, decoded.IsNewlyRead);

        // A body counts too, because a stream that refuses it carries it in its outbox.
        _bytes += delivered.Event.Body.Length;
        if (decoded is { Readings: [var only], HasBadCode: false, IsNewlyRead: false })
        {
            // Nearly every event, which is spared the sorting.
            Add(only.Stream, new(delivered, [(0, only)], former));
            return;
        }

        if (decoded is { Rejection: { } doubt, HasBadCode: true })
        {
            _doubtful.Add((RejectRecord.Of(delivered, doubt), former));
        }
        else if (decoded.Rejection is { } reason)
        {
            Rejects.Add(RejectRecord.Of(delivered, reason));
        }

        var byStream = decoded.Readings.Index().ToLookup(entry => entry.Item.Stream);
        var streams = byStream.Select(readings => readings.Key);

        // Where one stream got what now goes to several, it mixed them.
        if (decoded.IsNewlyRead && former.ByRelease[0].Count >= byStream.Count)
        {
            former.Left = [.. former.ByRelease[0].Select(readings => readings.Key).Except(streams)];
            _left.UnionWith(former.Left);
            streams = streams.Concat(former.Left);
        }

        foreach (var stream in decoded.HasBadCode ? streams.Union(former.ByRelease[^1].Select(readings => readings.Key)) : streams)
        {
            Add(stream, new(delivered, [.. byStream[stream]], former));
        }
    }

    private void Add(string stream, StreamEvent next)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(Streams, stream, out _) ??= []).Add(next);
        _bytes += next.Readings.Sum(entry => 128 + (16L * entry.Reading.Values.Length));
    }
}
