using IdkS.Telemetry;

namespace IdkS.Service.Streams.State;

/// <summary>How much history a stream has been taught, so that sending it again teaches nothing twice.</summary>
/// <param name="Run">Names one sending.</param>
/// <param name="Until">The latest time taught.</param>
/// <param name="EarlierUntil">The latest time that other sendings taught; null if there was none.</param>
internal sealed record Lesson(string Run, DateTime Until, DateTime? EarlierUntil)
{
    /// <summary>The event property that marks history. Its value names the sending.</summary>
    public const string Property = "idks-history";

    public const int LongestRun = 64;

    /// <returns>Null for a live event.</returns>
    public static string? RunOf(TelemetryEvent sent) =>
        sent.Properties.GetValueOrDefault(Property) is { } run ? run[..Math.Min(run.Length, LongestRun)] : null;

    /// <returns>The lesson with one more event, or null if that is no later than what another sending has taught.</returns>
    public static Lesson? Extend(Lesson? taught, string run, DateTime? time)
    {
        var lesson = taught?.Run == run ? taught : new(run, taught?.Until ?? default, taught?.Until);
        return (time ?? default) <= lesson.EarlierUntil ? null : time > lesson.Until ? lesson with { Until = time.Value } : lesson;
    }
}
