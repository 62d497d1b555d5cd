using System.Runtime.InteropServices;
using IdkS.Service.Streams;
using IdkS.Telemetry;

namespace IdkS.Service.Ingestion;

/// <summary>Events sorted into their streams, in order, with the unreadable ones set aside.</summary>
internal sealed class DecodedBatch
{
    /// <summary>Compressed events can hold far more than their size suggests. Results do not depend on where a batch is cut.</summary>
    private const int MostBytes = 64 << 20;

    private long _bytes;

    public Dictionary<string, List<StreamEvent>> Streams { get; } = [];

    public List<RejectRecord> Rejects { get; } = [];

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

            batch.Add(delivered, decoder.Decode(delivered.Event));
        }

        yield return batch;
    }

    private void Add(DeliveredEvent delivered, Decoded decoded)
    {
        // A body counts too, because a stream that refuses it carries it in its outbox.
        _bytes += delivered.Event.Body.Length;
        if (decoded.Rejection is { } reason)
        {
            Rejects.Add(RejectRecord.Of(delivered, reason));
        }

        foreach (var readings in decoded.Readings.Index().GroupBy(entry => entry.Item.Stream))
        {
            ref var events = ref CollectionsMarshal.GetValueRefOrAddDefault(Streams, readings.Key, out _);
            (events ??= []).Add(new StreamEvent(delivered, [.. readings]));
            _bytes += readings.Sum(entry => 128 + (16L * entry.Item.Values.Length));
        }
    }
}
