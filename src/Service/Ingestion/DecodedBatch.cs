using System.Runtime.InteropServices;
using IdkS.Service.Legacy;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;

namespace IdkS.Service.Ingestion;

/// <summary>Events sorted into their streams, in order, with the unreadable ones set aside.</summary>
internal sealed class DecodedBatch(EventDecoder decoder)
{
    /// <summary>Compressed events can hold far more than their size suggests. Results do not depend on where a batch is cut.</summary>
    private const int MostBytes = 64 << 20;

    private long _bytes;

    public Dictionary<string, List<StreamEvent>> Streams { get; } = [];

    public List<RejectRecord> Rejects { get; } = [];

    public FormerBatch Former { get; } = new(decoder);

    public List<Probe> Probes { get; } = [];

    /// <summary>Gives one batch, or several in turn if one would take too much memory.</summary>
    public static IEnumerable<DecodedBatch> From(IEnumerable<DeliveredEvent> events, EventDecoder decoder)
    {
        var batch = new DecodedBatch(decoder);
        foreach (var delivered in events)
        {
            if (batch._bytes > MostBytes)
            {
                yield return batch;
                batch = new DecodedBatch(decoder);
            }

            if (Probe.Of(delivered) is { } probe)
            {
                batch.Probes.Add(probe);
            }
            else
            {
                batch.Add(delivered);
            }
        }

        yield return batch;
    }

    private void Add(DeliveredEvent delivered)
    {
        // A body counts too, because a stream that refuses it carries it in its outbox.
        var decoded = decoder.Decode(delivered.Event);
        _bytes += delivered.Event.Body.Length;
        if (decoded is { Rejection: { } reason, HasBadCode: false })
        {
            Rejects.Add(RejectRecord.Of(delivered, reason));
        }

        if (decoded.Readings is [var only])
        {
            // Nearly every event, which is spared the sorting.
            Add(only.Stream, new(delivered, [(0, only)]));
        }
        else
        {
            foreach (var readings in decoded.Readings.Index().GroupBy(entry => entry.Item.Stream))
            {
                Add(readings.Key, new(delivered, [.. readings]));
            }
        }

        foreach (var stream in decoded.HasBadCode || decoded.IsNewlyRead ? Former.Add(delivered, decoded) : [])
        {
            Add(stream, new(delivered, []));
        }
    }

    private void Add(string stream, StreamEvent next)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(Streams, stream, out _) ??= []).Add(next);
        _bytes += next.Readings.Sum(entry => 128 + (16L * entry.Reading.Values.Length));
    }
}
