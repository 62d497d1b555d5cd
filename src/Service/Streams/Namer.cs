using IdkS.Episodes;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Streams;

/// <summary>Gives a batch's readings the names that their stream was stored with, unless those turn out to mix several signals.</summary>
/// <remarks>
/// The decoder sees one event, and names a value after the word beside it. <see cref="WordWatch"/> shows what the words are.
/// </remarks>
internal sealed class Namer(StreamState state)
{
    /// <summary>A wider reading is not one signal's, and too large to store with every commit.</summary>
    public const int MostHeldFeatures = 8;

    private readonly Ledger _ledger = state.Ledger;
    private HashSet<string>? _features;

    public HashSet<string> Features => _features ??= [.. state.Detector.Features];

    /// <summary>Call for each reading that is under the decoder's names, just before it is learnt.</summary>
    public Reading Name(Reading reading, DateTime receivedAt)
    {
        if ((_ledger.Naming ??= reading.Word is null ? null : new()) is not { Watch: var watch } naming)
        {
            return reading;
        }

        var (age, wereSignals) = (state.Detector.Readings, watch.AreSignals);
        watch.Observe(reading, _ledger.IsInherited ? null : age);
        if (watch.AreSignals && !wereSignals)
        {
            Split(naming, [.. naming.Pooled, .. reading.Names], receivedAt);
        }

        var named = watch.Name(reading, Features);
        naming.Pooled = named.Names == reading.Names || watch.AreSignals ? naming.Pooled : [.. named.Names.Except(reading.Names)];
        var isYoung = naming.Held.Count == age && age < WordWatch.FirstReadings;
        if (isYoung && naming.Pooled is not [] && reading.Names.Length <= MostHeldFeatures)
        {
            naming.Held.Add(new(reading.Names, reading.Values, reading.Time, receivedAt));
        }
        else
        {
            naming.Held.Clear();
        }

        return named;
    }

    /// <summary>The name that a reading which has been learnt would get now. It changes nothing.</summary>
    public Reading Recall(Reading reading) => _ledger.Naming?.Watch.Name(reading, Features) ?? reading;

    public void Learnt(string[] names) => _features?.UnionWith(names);

    /// <summary>A model of nothing but the mix starts afresh. One that has other features to watch, or had one signal, stays.</summary>
    /// <param name="mixed">The features of the readings that were mixed.</param>
    public void Split(Naming naming, HashSet<string> mixed, DateTime at)
    {
        if (naming.Pooled is not [var feature, ..])
        {
            return;
        }

        var isHeld = naming.Held.Count == state.Detector.Readings;
        var relearns = naming.Watch.Owner is null && (!state.Detector.IsReady || mixed.IsSupersetOf(Features));
        if (relearns)
        {
            state.Relearn(Outcome.Retired);
            state.Replay(isHeld ? naming.Held.Select(held => new Tail.Entry(held.Names, held.Values, held.Time, held.ReceivedAt)) : []);
        }

        naming.Split = isHeld && relearns ? null : new(at, Array.Find(naming.Pooled, LongFormat.IsValueName) ?? feature, relearns);
        (naming.Pooled, naming.Held, _ledger.MixWatch, _features) = ([], [], null, null);
    }
}
