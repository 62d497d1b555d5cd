using System.Collections.ObjectModel;
using IdkS.Settings;

namespace IdkS;

/// <summary>Settings of a detector. The defaults suit most streams.</summary>
public sealed record DetectorOptions
{
    /// <summary>How many recent readings the model describes: the paper's ω. From 16 to 32,768.</summary>
    public int Window { get; init; } = 2048;

    /// <summary>How many readings gather before the window slides: the paper's l. From 1 to <see cref="Window"/>.</summary>
    public int Step { get; init; } = 100;

    /// <summary>
    /// Centres in each partitioning: the paper's ψ. From 2 to 1,024, and less than <see cref="Window"/>.
    /// Null spreads the partitionings over 2, 4 … 64.
    /// </summary>
    public int? SampleSize { get; init; }

    /// <summary>Random partitionings in all: the paper's t. From 1 to 1,000. The ladder rounds it to a multiple of 12.</summary>
    public int Partitionings { get; init; } = 100;

    /// <summary>Equal seeds, settings and readings give equal results on every machine.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How features in different units are made comparable.</summary>
    public Scaling Scaling { get; init; } = Scaling.Window;

    /// <summary>How strange a reading must be to raise an alarm.</summary>
    public Sensitivity Sensitivity { get; init; } = Sensitivity.Normal;

    /// <summary>How many consecutive readings are judged together, to find faults of rhythm. From 1 to 64.</summary>
    public int Shingle { get; init; } = 1;

    /// <summary>By feature name, the distance from the expected value, in the feature's own unit, under which it raises no alarm.</summary>
    public IReadOnlyDictionary<string, double> MinimumDeviations { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>By feature name, what its values mean, where the detector's own guess is wrong.</summary>
    public IReadOnlyDictionary<string, FeatureType> FeatureTypes { get; init; } = ReadOnlyDictionary<string, FeatureType>.Empty;

    /// <summary>Features that are learnt and plotted, but raise no alarm.</summary>
    internal IReadOnlySet<string> Ignored { get; init; } = ReadOnlySet<string>.Empty;

    /// <summary>While this is set, readings are judged and not learnt.</summary>
    internal bool IsFrozen { get; init; }

    /// <summary>Checks every setting.</summary>
    /// <exception cref="ArgumentException">A setting is out of range. The message names it, its value and the range.</exception>
    public void Validate()
    {
        Require(nameof(Window), Window, 16, 32_768);
        Require(nameof(Step), Step, 1, Window);
        Require(nameof(SampleSize), SampleSize ?? 2, 2, Math.Min(1024, Window - 1));
        Require(nameof(Partitionings), Partitionings, 1, 1000);
        Require(nameof(Shingle), Shingle, 1, 64);
        Require(Scaling);
        Require(Sensitivity);
        foreach (var type in FeatureTypes.Values)
        {
            Require(type);
        }

        foreach (var (feature, deviation) in MinimumDeviations)
        {
            if (!double.IsFinite(deviation) || deviation < 0)
            {
                throw new ArgumentException($"The minimum deviation of '{feature}' is {deviation}; it must be a finite number, 0 or more.");
            }
        }
    }

    /// <summary>Compares by value, the entries of the dictionaries included.</summary>
    public bool Equals(DetectorOptions? other) =>
        other is not null
        && (Model, Sensitivity, IsFrozen) == (other.Model, other.Sensitivity, other.IsFrozen)
        && Ignored.SetEquals(other.Ignored)
        && SameEntries(MinimumDeviations, other.MinimumDeviations)
        && SameEntries(FeatureTypes, other.FeatureTypes);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Model, Sensitivity);

    /// <summary>The settings that shape the model. The others only decide what alarms.</summary>
    internal (int, int, int?, int, long, Scaling, int) Model => (Window, Step, SampleSize, Partitionings, Seed, Scaling, Shingle);

    /// <summary>The window, the open step, and the rows that the oldest shingle looks back on.</summary>
    internal int RowsHeld => Window + Step + Shingle - 1;

    /// <summary>The evidence that an alarm needs.</summary>
    internal double Threshold =>
        Sensitivity switch { Sensitivity.Low => Thresholds.Low, Sensitivity.High => Thresholds.High, _ => Thresholds.Normal };

    private static bool SameEntries<T>(IReadOnlyDictionary<string, T> mine, IReadOnlyDictionary<string, T> theirs)
        where T : struct =>
        mine.Count == theirs.Count && mine.All(entry => theirs.TryGetValue(entry.Key, out var value) && value.Equals(entry.Value));

    private static void Require(string setting, int value, int least, int most)
    {
        if (value < least || value > most)
        {
            throw new ArgumentException($"{setting} is {value}; it must be from {least} to {most}.");
        }
    }

    private static void Require<T>(T value)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw new ArgumentException($"{typeof(T).Name} is {value}; it must be one of {string.Join(", ", Enum.GetNames<T>())}.");
        }
    }
}
