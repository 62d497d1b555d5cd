using IdkS.State;
using IdkS.Time;

namespace IdkS.Readings;

/// <summary>A stream's recent readings, by feature and row, in the units in which they came.</summary>
internal sealed class History(int capacity)
{
    public const int MaxFeatures = 256;

    // The usual warm-up and a step, so that a stream has started to score before its rings first grow.
    private const int LeastRoom = 384;

    private readonly List<Feature> _features = [];
    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);

    private long[] _times = [];
    private long _dropped;

    // Readings nearly always repeat the names of the one before, in the same order.
    private Feature?[] _previousOrder = [];

    public int Capacity { get; private set; } = capacity;

    /// <summary>The length of the rings. It grows with the rows, and reaches <see cref="Capacity"/> before they come round.</summary>
    public int Room => _times.Length;

    public FaultyRows Faulty { get; private set; } = new(capacity);

    public IReadOnlyList<Feature> Features => _features;

    /// <summary>The oldest row that the next reading will not overwrite.</summary>
    public long Start { get; private set; }

    /// <summary>The row that the next reading takes, which is also how many have been kept.</summary>
    public long End { get; private set; }

    /// <summary>How many readings there have been, with those that were dropped.</summary>
    public long Observed => End + _dropped;

    /// <summary>The row of the latest reading. That of a dropped one can be read until the next takes its place.</summary>
    public long Latest { get; private set; }

    /// <summary>A feature's place in <see cref="Features"/>, or -1.</summary>
    public int NumberOf(string name) => _numbers.TryGetValue(name, out var number) ? number : -1;

    public bool HasRoomFor(ReadOnlySpan<string> names)
    {
        if (_features.Count + names.Length <= MaxFeatures)
        {
            return true;
        }

        var room = MaxFeatures - _features.Count;
        foreach (var name in names)
        {
            room -= _numbers.ContainsKey(name) ? 0 : 1;
        }

        return room >= 0;
    }

    /// <summary>Adds a row, to be kept or dropped. A feature that is absent or not finite carries its last value.</summary>
    /// <returns>Whether any value differs from the last.</returns>
    public bool Append(ReadOnlySpan<string> names, ReadOnlySpan<double> values)
    {
        Check(names, values);
        Reserve(End + 1);
        if (_previousOrder.Length < names.Length)
        {
            _previousOrder = new Feature?[names.Length];
        }

        var (known, changed) = (_features.Count, false);
        for (var index = 0; index < names.Length; index++)
        {
            if (double.IsFinite(values[index]))
            {
                ref var feature = ref _previousOrder[index];
                if (feature?.Name != names[index])
                {
                    feature = NumberOf(names[index]) is >= 0 and var number
                        ? _features[number]
                        : Add(new(names[index], End, values[index], this));
                }

                changed |= feature!.Last != values[index] || feature.LastRow < End - 1;
                feature.Take(End, values[index]);
            }
        }

        if (_features.Count > known)
        {
            SortFrom(known);
        }

        var slot = (int)((Latest = End++) % Capacity);
        foreach (var feature in _features)
        {
            feature.CommitSlot(slot);
        }

        return changed;
    }

    public void KeepNewest()
    {
        Start = Math.Max(Start, End - Capacity + 1);
        for (var number = 0; End % Resolution.BlockLength == 0 && number < _features.Count; number++)
        {
            _features[number].LearnResolution(Start, End);
            _features[number].Derived?.LearnResolution(Start, End);
        }
    }

    /// <summary>Lets the next reading take the newest row's place. Each feature still knows its last value.</summary>
    public void DropNewest() => (End, _dropped) = (End - 1, _dropped + 1);

    /// <summary>Gives the newest row its time.</summary>
    public void Stamp(long time) => _times[(End - 1) % Capacity] = time;

    public long TimeAt(long row) => _times[row % _times.Length];

    /// <summary>How long the latest rows took, of those that have a feature. Those no longer held count as like the rest.</summary>
    /// <returns>0 without times.</returns>
    public double SecondsOfLast(long count, Feature? having)
    {
        var (counted, oldest) = (0L, End - 1);
        for (var row = End - 2; row >= Start && counted < count; row--)
        {
            if (TimeAt(row) != Moment.NoTime && having?.IsIn(row) != false)
            {
                (counted, oldest) = (counted + 1, row);
            }
        }

        return counted == 0 ? 0 : (TimeAt(End - 1) - TimeAt(oldest)) / 1000.0 * count / counted;
    }

    /// <summary>Makes room for the rows before one.</summary>
    public void Reserve(long end)
    {
        if (end > Room && Room < Capacity)
        {
            Array.Resize(ref _times, (int)Math.Min(Capacity, Math.Max(end, Math.Max(LeastRoom, 2L * Room))));
            _features.ForEach(feature => feature.Grow(Room));
        }
    }

    public void Resize(int capacity)
    {
        Capacity = capacity;
        Start = Math.Max(Start, End - capacity + 1);
        var times = new long[capacity];
        for (var row = Start; row < End; row++)
        {
            times[row % capacity] = TimeAt(row);
        }

        (_times, Faulty) = (times, Faulty.Resized(capacity, Start, End));
        foreach (var feature in _features)
        {
            feature.Resize(capacity, Start, End);
        }
    }

    public void Save(StateWriter state)
    {
        state.Count(Start);
        state.Count(End);
        state.Count(_dropped);
        state.Count(_features.Count);
        _features.ForEach(feature => feature.Save(state, Start, End));
        ExchangeTimes(ref state);
        Faulty.Exchange(ref state);
    }

    public void Restore(ref StateReader state)
    {
        Start = state.Count(0, long.MaxValue / 8);
        End = state.Count(Start, Start + Capacity);
        (_dropped, Latest) = (state.Count(0, long.MaxValue / 8), End - 1);
        Reserve(End + 1);
        for (var left = state.Count(Math.Sign(Observed), Math.Sign(Observed) * MaxFeatures); left > 0; left--)
        {
            var feature = Feature.Restore(ref state, this);
            StateReader.Require(!_numbers.ContainsKey(feature.Name), "a feature appears twice");
            Add(feature);
        }

        ExchangeTimes(ref state);
        Faulty.Exchange(ref state);
    }

    // Each time is kept as its surprise, were the pace to stay as it was: one byte for a punctual device.
    private void ExchangeTimes<T>(ref T state)
        where T : IStateFields, allows ref struct
    {
        long previous = 0, step = 0;
        for (var (row, slot) = (Start, (int)(Start % Capacity)); row < End; row++, slot = slot + 1 == Capacity ? 0 : slot + 1)
        {
            var surprise = _times[slot] - previous - step;
            var folded = (surprise << 1) ^ (surprise >> 63);
            state.Count(ref folded, 8 * Moment.LatestTime);
            step += (folded >> 1) ^ -(folded & 1);
            _times[slot] = previous += step;
            StateReader.Require(previous is >= 0 and <= Moment.LatestTime, "a time is out of range");
        }
    }

    private Feature Add(Feature feature)
    {
        _numbers.Add(feature.Name, _features.Count);
        _features.Add(feature);
        return feature;
    }

    private void SortFrom(int first)
    {
        _features.Sort(first, _features.Count - first, Comparer<Feature>.Create((a, b) => string.CompareOrdinal(a.Name, b.Name)));
        for (var number = first; number < _features.Count; number++)
        {
            _numbers[_features[number].Name] = number;
        }
    }

    private void Check(ReadOnlySpan<string> names, ReadOnlySpan<double> values)
    {
        if (names.Length != values.Length)
        {
            throw new ArgumentException($"The reading has {names.Length} names and {values.Length} values.");
        }

        if (!HasRoomFor(names))
        {
            throw new ArgumentException($"The reading would give the stream more than {MaxFeatures} features.");
        }

        if (_features.Count == 0 && !Array.Exists(values.ToArray(), double.IsFinite))
        {
            throw new ArgumentException("A stream's first reading needs at least one finite value.");
        }
    }
}
