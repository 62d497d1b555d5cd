namespace IdkS.Service.Settings;

/// <summary>Changes to a detector's options. What is not set stays as it was.</summary>
internal class DetectorSettings
{
    private static readonly int DefaultStep = new DetectorOptions().Step;

    public int? Window { get; init; }

    public int? Step { get; init; }

    public int? SampleSize { get; init; }

    public int? Partitionings { get; init; }

    public long? Seed { get; init; }

    public Scaling? Scaling { get; init; }

    public Sensitivity? Sensitivity { get; init; }

    public int? Shingle { get; init; }

    /// <summary>The keys are only labels: a key ignores case and cannot hold every feature name.</summary>
    public Dictionary<string, MinimumDeviation> MinimumDeviations { get; init; } = [];

    public Dictionary<string, TypedFeature> FeatureTypes { get; init; } = [];

    /// <summary>A step that nobody has chosen is the default, or the window if that is smaller.</summary>
    /// <param name="chosenStep">The step of <paramref name="options"/>, if a setting chose it.</param>
    /// <exception cref="ArgumentException">The result is not valid.</exception>
    public DetectorOptions ApplyTo(DetectorOptions options, int? chosenStep = null)
    {
        var window = Window ?? options.Window;
        var changed = new DetectorOptions
        {
            Window = window,
            Step = Step ?? chosenStep ?? Math.Min(DefaultStep, window),
            SampleSize = SampleSize ?? options.SampleSize,
            Partitionings = Partitionings ?? options.Partitionings,
            Seed = Seed ?? options.Seed,
            Scaling = Scaling ?? options.Scaling,
            Sensitivity = Sensitivity ?? options.Sensitivity,
            Shingle = Shingle ?? options.Shingle,
            MinimumDeviations = Add(MinimumDeviations, options.MinimumDeviations, nameof(MinimumDeviations)),
            FeatureTypes = Add(FeatureTypes, options.FeatureTypes, nameof(FeatureTypes)),
        };
        changed.Validate();
        return changed;
    }

    private static Dictionary<string, T> Add<TEntry, T>(
        Dictionary<string, TEntry> entries, IReadOnlyDictionary<string, T> inherited, string setting)
        where TEntry : FeatureEntry<T>
        where T : struct
    {
        var own = new Dictionary<string, T>();
        foreach (var (label, entry) in entries)
        {
            var (field, given) = entry.Given();
            if (entry.Feature is not { Length: > 0 } feature || given is not { } value)
            {
                throw new ArgumentException($"{setting}:{label} needs both a Feature and a {field}.");
            }

            if (!own.TryAdd(feature, value))
            {
                throw new ArgumentException($"{setting} names the feature '{feature}' twice.");
            }
        }

        return own.UnionBy(inherited, entry => entry.Key).ToDictionary();
    }

    /// <summary>A feature's name, and one more field that says something of it.</summary>
    internal abstract class FeatureEntry<T>
        where T : struct
    {
        public string? Feature { get; init; }

        public abstract (string Field, T? Value) Given();
    }

    internal sealed class MinimumDeviation : FeatureEntry<double>
    {
        public double? Value { get; init; }

        public override (string, double?) Given() => (nameof(Value), Value);
    }

    internal sealed class TypedFeature : FeatureEntry<FeatureType>
    {
        public FeatureType? Type { get; init; }

        public override (string, FeatureType?) Given() => (nameof(Type), Type);
    }
}
