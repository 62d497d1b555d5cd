using IdkS.State;

namespace IdkS.Readings;

/// <summary>A stream's recent readings, by feature and row, in the units in which they came.</summary>
internal sealed class History(int capacity)
{
    public const int MaxFeatures = 256;

    private readonly List<Feature> _features = [];
    private readonly Dictionary<string, Feature> _byName = new(StringComparer.Ordinal);

    // Readings nearly always repeat the names of the one before, in the same order.
    private Feature?[] _previousOrder = [];

    public int Capacity { get; private set; } = capacity;

    public IReadOnlyList<Feature> Features => _features;

    /// <summary>The oldest row that the next reading will not overwrite.</summary>
    public long Start { get; private set; }

    /// <summary>The row that the next reading takes, which is also how many there have been.</summary>
    public long End { get; private set; }

    public bool HasRoomFor(ReadOnlySpan<string> names)
    {
        if (_features.Count + names.Length <= MaxFeatures)
        {
            return true;
        }

        var room = MaxFeatures - _features.Count;
        foreach (var name in names)
        {
            room -= _byName.ContainsKey(name) ? 0 : 1;
        }

        return room >= 0;
    }

    /// <summary>Adds a row. A feature that is absent or not finite carries its last value.</summary>
    public void Append(ReadOnlySpan<string> names, ReadOnlySpan<double> values)
    {
        Check(names, values);
        if (_previousOrder.Length < names.Length)
        {
            _previousOrder = new Feature?[names.Length];
        }

        var known = _features.Count;
        for (var index = 0; index < names.Length; index++)
        {
            if (double.IsFinite(values[index]))
            {
                ref var feature = ref _previousOrder[index];
                if (feature?.Name != names[index])
                {
                    feature = _byName.GetValueOrDefault(names[index]) ?? Add(new Feature(names[index], End, values[index], Capacity));
                }

                feature!.Take(End, values[index]);
            }
        }

        if (_features.Count > known)
        {
            _features.Sort(known, _features.Count - known, Comparer<Feature>.Create((a, b) => string.CompareOrdinal(a.Name, b.Name)));
        }

        var slot = (int)(End++ % Capacity);
        Start = Math.Max(Start, End - Capacity + 1);
        foreach (var feature in _features)
        {
            feature.Offsets[slot] = feature.LastOffset;
        }

        if (End % Resolution.BlockLength == 0)
        {
            LearnResolutions();
        }
    }

    public void Resize(int capacity)
    {
        Capacity = capacity;
        Start = Math.Max(Start, End - capacity + 1);
        foreach (var feature in _features)
        {
            feature.Resize(capacity, Start, End);
        }
    }

    public void Save(StateWriter state)
    {
        state.Count(Start);
        state.Count(End);
        state.Count(_features.Count);
        _features.ForEach(feature => feature.Save(state, Start, End));
    }

    public void Restore(ref StateReader state)
    {
        Start = state.Count(0, long.MaxValue / 2);
        End = state.Count(Start, Start + Capacity);
        for (var left = state.Count(Math.Sign(End), Math.Sign(End) * MaxFeatures); left > 0; left--)
        {
            var feature = Feature.Restore(ref state, Capacity, Start, End);
            StateReader.Require(!_byName.ContainsKey(feature.Name), "a feature appears twice");
            Add(feature);
        }
    }

    private void LearnResolutions()
    {
        Span<float> buffer = stackalloc float[Resolution.BlockLength + 1];
        foreach (var feature in _features)
        {
            var from = Math.Max(Math.Max(Start, feature.FirstRow), End - buffer.Length);
            feature.Resolution.Learn(feature.Rows(from, buffer[..(int)(End - from)]));
        }
    }

    private Feature Add(Feature feature)
    {
        _byName.Add(feature.Name, feature);
        _features.Add(feature);
        return feature;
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
