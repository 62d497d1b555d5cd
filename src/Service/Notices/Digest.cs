using IdkS.Service.Incidents;
using IdkS.Telemetry;

namespace IdkS.Service.Notices;

/// <summary>What a chat message says: the worst few incidents, those that go on first, and a count of the rest.</summary>
/// <param name="Footer">The text of the link to the dashboard.</param>
internal sealed record Digest(string Headline, IReadOnlyList<Digest.Item> Worst, string Footer, string Dashboard)
{
    // With these, the longest names stay within Teams' 28 KB a message and Slack's 3,000 characters a text.
    private const int MostItems = 5, LongestTitle = 200, LongestGroup = 80;

    public static Digest Of(IReadOnlyList<IncidentRecord> incidents, string dashboard)
    {
        var counts = incidents.GroupBy(incident => incident.Outcome).OrderBy(some => (some.Key is not null, some.Key))
            .Select(some => some.Key is null
                ? Count(some.Count(), "new or worse incident")
                : $"{Count(some.Count(), "incident")} {some.Key.InWords()}");
        var worst = incidents.OrderByDescending(incident => (incident.ResolvedAt is null, incident.Severity)).Take(MostItems);
        return new(
            $"IDK-S: {(incidents.Count == 0 ? "this is a test notice" : string.Join(", ", counts))}",
            [.. worst.Select(incident => ItemOf(incident, dashboard))],
            incidents.Count > MostItems
                ? $"See {Count(incidents.Count - MostItems, "more incident")} in the dashboard"
                : "Open the dashboard",
            dashboard);
    }

    private static Item ItemOf(IncidentRecord incident, string dashboard) => new(
        Capitalised(incident.Outcome.InWords()),
        Short(incident.Title, LongestTitle)
            + (incident is { StreamCount: > 1, Groups: [var group] } ? $" Group: {Short(group, LongestGroup)}" : ""),
        FormattableString.Invariant($"Severity {incident.Severity:0.00}, since {incident.StartedAt:yyyy-MM-dd HH:mm} UTC"),
        incident.EpisodeCount > 0
            ? $"{dashboard}#incident={incident.Id}"
            : $"{dashboard}#stream={Uri.EscapeDataString(incident.Streams[0])}&episode={incident.Episode}");

    private static string Capitalised(string text) => $"{char.ToUpperInvariant(text[0])}{text[1..]}";

    private static string Count(int count, string noun) => FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Loses the middle, since like names differ at their ends.</summary>
    private static string Short(string text, int longest) => text.EnumerateRunes().ToArray() is var runes && runes.Length > longest
        ? Texts.Printable($"{string.Concat(runes[..(longest / 2)])}…{string.Concat(runes[^(longest / 2)..])}")
        : Texts.Printable(text);

    /// <summary>The title holds users' text, which each format must keep from being read as markup.</summary>
    internal sealed record Item(string State, string Title, string Facts, string Link);
}
