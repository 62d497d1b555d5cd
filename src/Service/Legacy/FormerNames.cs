using IdkS.Service.Streams;
using IdkS.Service.Streams.Events;
using IdkS.Service.Streams.State;
using IdkS.Telemetry;

namespace IdkS.Service.Legacy;

/// <summary>Gives a stream from format 3 or before the names that its release gave an event. Its features show which those are.</summary>
internal sealed class FormerNames(StreamState state, Namer namer, FormerBatch batch)
{
    private HashSet<string> Features => namer.Features;

    /// <summary>The event's readings under their original names, if those are the stream's. It changes nothing that is stored.</summary>
    public IReadOnlyList<(int Index, Reading Reading)>? Find(StreamEvent next)
    {
        var mayKnow = state.Ledger.IsInherited && Features.Count > 0
            && (next.Readings.Count == 0 || !next.Readings.All(entry => Fits(entry.Reading)));
        var former = mayKnow ? batch.Of(next.Delivered) : batch.Find(next.Delivered);

        // A stream that has been found to mix devices lets them go to their own.
        var original = mayKnow && !(former!.Left.Contains(state.Stream) && state.Ledger.MixWatch?.Found is not null)
            ? former.ByRelease.Select(release => release[state.Stream].ToArray()).FirstOrDefault(readings => Knows(readings, next))
            : null;
        former?.Choose(state.Stream, takesThem: original is not null);
        return original;
    }

    /// <summary>Chooses between an event's two decodings, once the stream has moved past it.</summary>
    public IReadOnlyList<(int Index, Reading Reading)> Choose(StreamEvent next, IReadOnlyList<(int Index, Reading Reading)> original)
    {
        var (then, now) = (NamesIn(original), NamesIn(next.Readings));
        if (then.IsSupersetOf(now))
        {
            return original;
        }

        var naming = state.Ledger.Naming ??= new();
        var (watch, wereSignals, stays) = (naming.Watch, naming.Watch.AreSignals, true);
        naming.Pooled = wereSignals ? [] : [.. then.Except(now).Order(StringComparer.Ordinal).Take(Namer.MostHeldFeatures)];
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
            namer.Split(naming, then, next.Delivered.Position.EnqueuedAt);
        }

        return stays ? original : next.Readings;
    }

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
}
