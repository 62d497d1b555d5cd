using System.Text.RegularExpressions;

namespace IdkS.Service.Notices;

/// <summary>A digest as an Adaptive Card, for a Teams workflow. A device's text goes only in text runs, which take no Markdown.</summary>
internal static partial class TeamsMessage
{
    private const string WordJoiner = "\u2060";

    /// <summary>The gap inside what could start a mention, a tag, a link, or one of the card's date functions.</summary>
    [GeneratedRegex(@"(?<=<)(?=[/!A-Za-z])|(?<=\])(?=\()|(?<=\{)(?=\{)")]
    private static partial Regex InsideMarkup { get; }

    public static object Of(Digest digest) => new
    {
        type = "message",
        attachments = new[] { new { contentType = "application/vnd.microsoft.card.adaptive", content = Card(digest) } },
    };

    private static Dictionary<string, object> Card(Digest digest) => new()
    {
        ["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json",
        ["type"] = "AdaptiveCard",
        ["version"] = "1.4",
        ["body"] = (object[])
        [
            new { type = "TextBlock", text = digest.Headline, size = "Medium", weight = "Bolder", wrap = true },
            .. digest.Worst.Select(Entry),
        ],
        ["actions"] = new[] { Open(digest.Footer, digest.Dashboard) },
    };

    private static object Entry(Digest.Item item) => new
    {
        type = "Container",
        separator = true,
        selectAction = Open("Open the incident", item.Link),
        items = new object[]
        {
            new { type = "RichTextBlock", inlines = new[] { Run(item.State, "Bolder"), Run($": {item.Title}", "Default") } },
            new { type = "TextBlock", text = item.Facts, isSubtle = true, spacing = "None", wrap = true },
        },
    };

    private static object Run(string text, string weight) =>
        new { type = "TextRun", text = InsideMarkup.Replace(text, WordJoiner), weight };

    private static object Open(string title, string url) => new { type = "Action.OpenUrl", title, url };
}
