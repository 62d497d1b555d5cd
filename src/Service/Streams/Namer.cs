using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Streams;

/// <summary>Gives a batch's readings the names that their stream was stored with, unless those turn out to mix several signals.</summary>
/// <remarks>
/// The decoder sees one event, and names a value after the word beside it. A stream from an earlier format may instead know the
/// names that its release gave the event. Its features show which, and <see cref="WordWatch"/> shows what the words are.
/// </remarks>
internal sealed class Namer(StreamState state)
{
    /// <summary>A wider reading is not one signal's, and too large to store with every commit.</summary>
    private const int MostHeldFeatures = 8;

    private readonly Ledger _ledger = state.Ledger;
    private HashSet<string>? _features;

    private HashSet<string> Features => _features ??= [.. state.Detector.Features];

    /// <summary>The event's readings under their original names, if those are the stream's. It changes nothing that is stored.</summary>
    public IReadOnlyList<(int Index, Reading Reading)>? FindOriginal(StreamEvent next)
    {
        if (!_ledger.IsInherited || Features.Count == 0 || (next.Readings.Count > 0 && next.Readings.All(entry => Fits(entry.Reading))))
        {
            return null;
        }

        // A stream that has been found to mix devices lets them go to their own.
        return next.Former.Left.Contains(state.Stream) && _ledger.MixWatch?.Found is not null
            ? null
            : next.Former.ByRelease.Select(release => release[state.Stream].ToArray()).FirstOrDefault(former => Knows(former, next));
    }

    /// <summary>Chooses between an event's two decodings, once the stream has moved past it.</summary>
    public IReadOnlyList<(int Index, Reading Reading)> Choose(StreamEvent next, IReadOnlyList<(int Index, Reading Reading)> original)
    {
        var (then, now) = (NamesIn(original), NamesIn(next.Readings));
        if (then.IsSupersetOf(now))
        {
            return original;
        }

        var naming = _ledger.Naming ??= new();
        var (watch, wereSignals, stays) = (naming.Watch, naming.Watch.AreSignals, true);
        naming.Pooled = wereSignals ? [] : [.. then.Except(now).Order(StringComparer.Ordinal).Take(MostHeldFeatures)];
        foreach (var (_, reading) in next.Readings)
        {
            string[] come = [.. reading.Names.Except(then).Order(StringComparer.Ordinal)];
            var word = reading.Word ?? (come is [var first, ..] ? new(first, WordKind.Doubtful) : null);

            // Values that share their time and their original name are several signals.
            var isJoined = reading.Word is null && come.Length > 1 && original.Count > next.Readings.Count;
            watch.AreSignals |= isJoined;
            watch.Observe(reading with { Word = word }, age: null);
            stays &= word is null || (watch.Stays(word) && !isJoined);
        }

        if (watch.AreSignals && !wereSignals)
        {
            Split(naming, then, next.Delivered.Position.EnqueuedAt);
        }

        return stays ? original : next.Readings;
    }

    /// <summary>Call for each reading that is not under its original names, just before it is learnt.</summary>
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

    private static HashSet<string> NamesIn(IEnumerable<(int Index, Reading Reading)> readings) =>
        [.. readings.SelectMany(entry => entry.Reading.Names)];

    /// <summary>A stream that knows both namings has been renamed before, and keeps what it has had since.</summary>
    private bool Knows((int Index, Reading Reading)[] former, StreamEvent next)
    {
        var (then, now) = (NamesIn(former), NamesIn(next.Readings));
        string[] gone = [.. then.Except(now)], come = [.. now.Except(then)];
        var known = gone.Count(Features.Contains);
        return known > 0 && !come.Any(Features.Contains) && known + come.Length > gone.Length - known;
    }

    /// <summary>Spares most events their second decoding.</summary>
    private bool Fits(Reading reading) => reading.Word is { } word
        ? Features.Contains(word.Name)
        : Features.Count == reading.Names.Length && Array.TrueForAll(reading.Names, Features.Contains);

    /// <summary>A model of nothing but the mix starts afresh. One that has other features to watch, or had one signal, stays.</summary>
    /// <param name="mixed">The features of the readings that were mixed.</param>
    private void Split(Naming naming, HashSet<string> mixed, DateTime at)
    {
        if (naming.Pooled is not [var feature, ..])
        {
            return;
        }

        var isHeld = naming.Held.Count == state.Detector.Readings;
        var relearns = naming.Watch.Owner is null && (!state.Detector.IsReady || mixed.IsSupersetOf(Features));
        if (relearns)
        {
            state.Relearn();
            state.Replay(isHeld ? naming.Held.Select(held => new Tail.Entry(held.Names, held.Values, held.Time, held.ReceivedAt)) : []);
        }

        naming.Split = isHeld && relearns ? null : new(at, Array.Find(naming.Pooled, LongFormat.IsValueName) ?? feature, relearns);
        (naming.Pooled, naming.Held, _ledger.MixWatch, _features) = ([], [], null, null);
    }
}
