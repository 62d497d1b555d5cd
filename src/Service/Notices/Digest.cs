using IdkS.Service.Streams.Findings;
using IdkS.Telemetry;
using IdkS.Web;

namespace IdkS.Service.Notices;

/// <summary>What a chat message says: the worst few episodes, and a count of the rest.</summary>
/// <param name="Footer">The text of the link to the dashboard.</param>
internal sealed record Digest(string Headline, IReadOnlyList<Digest.Item> Worst, string Footer, string Dashboard)
{
    // With these, the longest names stay within Teams' 28 KB a message and Slack's 3,000 characters a text.
    private const int MostItems = 5, LongestName = 80;

    public static Digest Of(IReadOnlyList<EpisodeRecord> episodes, string dashboard)
    {
        var streams = episodes.DistinctBy(episode => episode.Stream).Count();
        var worst = episodes.OrderByDescending(episode => episode.Severity).Take(MostItems);
        return new(
            episodes.Count == 0
                ? "IDK-S: this is a test notice"
                : $"IDK-S: {Count(episodes.Count, "new or worse episode")} in {Count(streams, "stream")}",
            [.. worst.Select(episode => ItemOf(episode, dashboard))],
            episodes.Count > MostItems ? $"See {Count(episodes.Count - MostItems, "more episode")} in the dashboard" : "Open the dashboard",
            dashboard);
    }

    private static Item ItemOf(EpisodeRecord episode, string dashboard)
    {
        var features = episode.Features.Select(feature => feature with { Name = Short(feature.Name) });
        return new(
            Short(episode.Stream),
            AnomalySentence.Of(episode.AsDetected() with { Features = [.. features] }),
            FormattableString.Invariant($"Severity {episode.Severity:0.00}, since {episode.StartedAt:yyyy-MM-dd HH:mm} UTC"),
            $"{dashboard}#stream={Uri.EscapeDataString(episode.Stream)}&episode={episode.Id}");
    }

    private static string Count(int count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Loses the middle, since like names differ at their ends.</summary>
    private static string Short(string name) => name.EnumerateRunes().ToArray() is { Length: > LongestName } runes
        ? Texts.Printable($"{string.Concat(runes[..(LongestName / 2)])}…{string.Concat(runes[^(LongestName / 2)..])}")
        : Texts.Printable(name);

    /// <summary>The stream and the sentence hold a device's text, which each format must keep from being read as markup.</summary>
    internal sealed record Item(string Stream, string Sentence, string Facts, string Link);
}
