using IdkS.Episodes;

namespace IdkS.Service.Streams.State;

/// <summary>A stream in memory. Changing it does no I/O, so a change that loses its race is simply thrown away.</summary>
internal sealed class StreamState(string stream, Ledger ledger, Detector detector, StoredParts parts)
{
    /// <summary>Null while the detector is packed.</summary>
    private Detector? _live = detector;

    /// <summary>Its array is used again, since replacing one at each commit would double the heap of a large fleet.</summary>
    private ArraySegment<byte> _packed = ArraySegment<byte>.Empty;

    /// <summary>Options that are known to equal the detector's, so that a batch compares them once.</summary>
    private DetectorOptions? _checked;

    public string Stream => stream;

    public Ledger Ledger => ledger;

    public StoredParts Stored => parts;

    public Detector Detector => _live ??= Detector.Load(_packed);

    /// <summary>Whether its batches are so small that unpacking costs little beside their storage call.</summary>
    public bool IsSparse => _live is null or { Frugal: true };

    public Tail Tail { get; private set; } = new();

    /// <summary>The detector has changed in a way that replaying the tail on the snapshot would not repeat.</summary>
    public bool NeedsSnapshot { get; private set; }

    /// <summary>Memory in use, once the outbox is published.</summary>
    public long ApproximateBytes =>
        _packed.Array!.Length + (_live?.ApproximateBytes ?? 0) + Tail.ApproximateBytes
        + 1536 + (2 * stream.Length) + (160 * (ledger.Positions.Count + ledger.Episodes.Normals.Count))
        + (1024 * ledger.Episodes.Tracker.Open.Count);

    /// <summary>Scores and learns a reading, and adds it to the tail.</summary>
    /// <param name="options">Those that it is to be judged under.</param>
    public Verdict Observe(Tail.Entry entry, DetectorOptions options)
    {
        var isChange = !ReferenceEquals(options, _checked) && options != Detector.Options;
        _checked = options;
        return Observe(entry with { Options = isChange ? options : null });
    }

    /// <summary>Forgets the model. Positions stay, so that a redelivery is still known for one.</summary>
    /// <param name="outcome">That of the episodes which are going on.</param>
    public void Forget(Outcome outcome)
    {
        Relearn(outcome);
        (ledger.Lesson, ledger.MixWatch, ledger.Naming) = (null, null, null);

        // Nothing is expected of it until its next event.
        ledger.Last = null;
    }

    /// <summary>Forgets all but its positions, as if the stream had never been.</summary>
    public void Retire()
    {
        Forget(Outcome.Retired);
        (ledger.Episodes, ledger.Cadence, ledger.LastAnomalyAt, ledger.IsRetired) = (new(), new(), null, true);
    }

    /// <summary>Starts a new model in a stream that goes on.</summary>
    /// <inheritdoc cref="Forget" path="/param"/>
    public void Relearn(Outcome outcome)
    {
        _live = new(Detector.Options);
        (Tail, NeedsSnapshot) = (new(), true);
        (ledger.LearningSince, ledger.FormerEpisode, ledger.IsInherited) = (null, null, false);
        ledger.EndEpisodes(outcome);
    }

    /// <summary>Learns a stored tail again. Its anomalies were committed with it, so it publishes nothing.</summary>
    public void Replay(IEnumerable<Tail.Entry> entries)
    {
        Detector.Frugal = true;
        foreach (var entry in entries.Where(entry => Detector.HasRoomFor(entry.Names)))
        {
            Observe(entry);
        }
    }

    /// <summary>Makes this the state of the next snapshot.</summary>
    public void StartGeneration()
    {
        ledger.Generation++;
        (Tail, NeedsSnapshot) = (new(), false);
    }

    /// <summary>Keeps the detector as its saved bytes, until it is next needed.</summary>
    public void Pack() => (_packed, _live) = (_live?.Save(CopyToPacked) ?? _packed, null);

    /// <summary>Packs a stream that the cache would pack anyway. Before a wait for storage, that lets the detector die young.</summary>
    public void PackAgain()
    {
        if (IsSparse && _packed.Count > 0)
        {
            Pack();
        }
    }

    private ArraySegment<byte> CopyToPacked(ReadOnlySpan<byte> saved)
    {
        var array = _packed.Array!.Length >= saved.Length ? _packed.Array : new byte[saved.Length + (saved.Length / 32)];
        saved.CopyTo(array);
        return new(array, 0, saved.Length);
    }

    private Verdict Observe(Tail.Entry entry)
    {
        if (entry.Options is { } options)
        {
            Detector.Reconfigure(options);
        }

        ledger.LearningSince ??= entry.ReceivedAt;
        Tail.Add(entry);
        return Detector.Judge(entry.Names, entry.Values, entry.Time, entry.ReceivedAt);
    }
}
