using IdkS.State;

namespace IdkS.Settings;

internal static class OptionsFormat
{
    public static void Save(StateWriter state, DetectorOptions options)
    {
        state.Count(options.Window);
        state.Count(options.Step);
        state.Count(options.SampleSize ?? 0);
        state.Count(options.Partitionings);
        state.Value(options.Seed);
        state.Count((int)options.Scaling);
        state.Count((int)options.Sensitivity);
        state.Count(options.Shingle);
        state.Count(options.MinimumDeviations.Count);
        foreach (var (feature, deviation) in options.MinimumDeviations.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            state.Text(feature);
            state.Value(deviation);
        }

        state.Count(options.FeatureTypes.Count);
        foreach (var (feature, type) in options.FeatureTypes.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            state.Text(feature);
            state.Count((int)type);
        }

        state.Count(options.Ignored.Count);
        foreach (var feature in options.Ignored.Order(StringComparer.Ordinal))
        {
            state.Text(feature);
        }

        state.Count(options.IsFrozen ? 1 : 0);
    }

    public static DetectorOptions Restore(ref StateReader state)
    {
        var deviations = new Dictionary<string, double>();
        var types = new Dictionary<string, FeatureType>();
        var ignored = new HashSet<string>();
        var options = new DetectorOptions
        {
            Window = state.Count(0, int.MaxValue),
            Step = state.Count(0, int.MaxValue),
            SampleSize = state.Count(0, int.MaxValue) is > 0 and var sampleSize ? sampleSize : null,
            Partitionings = state.Count(0, int.MaxValue),
            Seed = state.Value<long>(),
            Scaling = (Scaling)state.Count(0, int.MaxValue),
            Sensitivity = (Sensitivity)state.Count(0, int.MaxValue),
            Shingle = state.Count(0, int.MaxValue),
            MinimumDeviations = deviations,
            FeatureTypes = types,
            Ignored = ignored,
        };
        for (var left = state.Count(0, int.MaxValue); left > 0; left--)
        {
            deviations[state.Text()] = state.Finite();
        }

        for (var left = state.Count(0, int.MaxValue); left > 0; left--)
        {
            types[state.Text()] = (FeatureType)state.Count(0, int.MaxValue);
        }

        for (var left = state.Count(0, int.MaxValue); left > 0; left--)
        {
            ignored.Add(state.Text());
        }

        try
        {
            options.Validate();
            return options with { IsFrozen = state.Count(0, 1) == 1 };
        }
        catch (ArgumentException invalid)
        {
            throw new InvalidDataException($"The detector's state is damaged: {invalid.Message}", invalid);
        }
    }
}
