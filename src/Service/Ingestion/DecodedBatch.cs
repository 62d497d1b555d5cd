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

    private readonly List<(RejectRecord Reject, OriginalReadings Original)> _doubtful = [];
    private long _bytes;

    public Dictionary<string, List<StreamEvent>> Streams { get; } = [];

    public List<RejectRecord> Rejects { get; } = [];

    /// <summary>Once the streams have had their events: those emptied by a quality that no stream knew as a feature.</summary>
    public IEnumerable<RejectRecord> LateRejects => _doubtful.Where(entry => !entry.Original.AreUsed).Select(entry => entry.Reject);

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
                batch.Add(delivered, decoder.Decode(delivered.Event), new(delivered.Event, decoder));
            }
        }

        yield return batch;
    }

    private void Add(DeliveredEvent delivered, Decoded decoded, OriginalReadings original)
    {
        // A body counts too, because a stream that refuses it carries it in its outbox.
        _bytes += delivered.Event.Body.Length;
        if (decoded is { Rejection: { } doubt, HasBadCode: true })
        {
            _doubtful.Add((RejectRecord.Of(delivered, doubt), original));
        }
        else if (decoded.Rejection is { } reason)
        {
            Rejects.Add(RejectRecord.Of(delivered, reason));
        }

        var byStream = decoded.Readings.Index().ToLookup(entry => entry.Item.Stream);
        var streams = byStream.Select(readings => readings.Key);
        foreach (var stream in decoded.HasBadCode ? streams.Union(original.ByStream.Select(readings => readings.Key)) : streams)
        {
            ref var events = ref CollectionsMarshal.GetValueRefOrAddDefault(Streams, stream, out _);
            (events ??= []).Add(new StreamEvent(delivered, [.. byStream[stream]], original));
            _bytes += byStream[stream].Sum(entry => 128 + (16L * entry.Item.Values.Length));
        }
    }
}
