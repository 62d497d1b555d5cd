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
            MinimumDeviations = AddDeviationsTo(options.MinimumDeviations),
        };
        changed.Validate();
        return changed;
    }

    private Dictionary<string, double> AddDeviationsTo(IReadOnlyDictionary<string, double> inherited)
    {
        var own = new Dictionary<string, double>();
        foreach (var (label, entry) in MinimumDeviations)
        {
            if (entry is not { Feature: { Length: > 0 } feature, Value: { } value })
            {
                throw new ArgumentException($"{nameof(MinimumDeviations)}:{label} needs both a Feature and a Value.");
            }

            if (!own.TryAdd(feature, value))
            {
                throw new ArgumentException($"{nameof(MinimumDeviations)} names the feature '{feature}' twice.");
            }
        }

        return own.UnionBy(inherited, deviation => deviation.Key).ToDictionary();
    }

    internal sealed class MinimumDeviation
    {
        public string? Feature { get; init; }

        public double? Value { get; init; }
    }
}
