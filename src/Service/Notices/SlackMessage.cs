namespace IdkS.Service.Notices;

/// <summary>A digest in Block Kit, for a Slack incoming webhook. A device's text goes only where Slack reads no markup.</summary>
internal static class SlackMessage
{
    public static object Of(Digest digest) => new
    {
        // What a phone's notification shows.
        text = Escape(digest.Worst is [var worst, ..] ? $"{digest.Headline}. {worst.State}: {worst.Title}" : digest.Headline),
        mrkdwn = false,
        unfurl_links = false,
        unfurl_media = false,
        blocks = (object[])
        [
            new { type = "header", text = Plain(digest.Headline) },
            .. digest.Worst.SelectMany(item => (object[])
            [
                new { type = "section", text = Plain($"{item.State}: {item.Title}") },
                new { type = "context", elements = new[] { Plain(item.Facts), Link("Open the incident", item.Link) } },
            ]),
            new { type = "section", text = Link(digest.Footer, digest.Dashboard) },
        ],
    };

    private static object Plain(string text) => new { type = "plain_text", text = Escape(text), emoji = false };

    private static object Link(string text, string address) =>
        new { type = "mrkdwn", text = $"<{Escape(address)}|{text}>", verbatim = true };

    private static string Escape(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
}
