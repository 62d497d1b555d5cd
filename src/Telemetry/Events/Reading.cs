using IdkS.Telemetry.Fields;

namespace IdkS.Telemetry;

/// <summary>What one stream measured at one moment.</summary>
/// <param name="Stream">The stream's id.</param>
/// <param name="Time">The device's own time, if it sent a readable one.</param>
/// <param name="Names">The features, each once, in any order. Readings may share this array, so never change it.</param>
/// <param name="Values">A finite value for each name.</param>
internal readonly record struct Reading(string Stream, DateTimeOffset? Time, string[] Names, double[] Values)
{
    public const string DefaultStream = "default";

    /// <summary>The device that sent it, where a setting puts several devices into one stream. Otherwise null.</summary>
    public string? Device { get; init; }

    /// <summary>The texts and ids that stood with it unused, one of which may name a device or a signal. Null if there are none.</summary>
    public SpareText[]? SpareTexts { get; init; }

    /// <summary>The text that its one value is named after, if it is.</summary>
    public Word? Word { get; init; }
}
