using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using IdkS.Service.Notices;
using IdkS.Telemetry;
using IdkS.Tests.Support;

namespace IdkS.Service.Tests.Notices;

public sealed class ChatMessageTests
{
    private const string Dashboard = "https://plant.example.net/api/dashboard";
    private const string Markup = "<!channel> <at>all</at> [x](http://e.example) *b* {{DATE(0)}} &\n|>";

    [Fact]
    public void A_digest_tells_the_worst_episodes_and_counts_the_rest()
    {
        var digest = Digest.Of([.. Enumerable.Range(1, 1000).Select(i => Episodes.Of($"line/{i % 500}", "heat", i / 1000.0))], Dashboard);

        Assert.Equal("IDK-S: 1,000 new or worse episodes in 500 streams", digest.Headline);
        Assert.Equal(["line/0", "line/499", "line/498", "line/497", "line/496"], digest.Worst.Select(item => item.Stream));
        Assert.Equal(
            ("heat read 90, where about 70 was expected.", "Severity 1.00, since 2026-01-05 10:00 UTC"),
            (digest.Worst[0].Sentence, digest.Worst[0].Facts));
        Assert.Equal($"{Dashboard}#stream=line%2F0&episode={Episodes.Of("line/0", "heat").Id}", digest.Worst[0].Link);
        Assert.Equal("See 995 more episodes in the dashboard", digest.Footer);
    }

    [Fact]
    public void Names_stay_text_in_slack()
    {
        var message = JsonSerializer.SerializeToNode(SlackMessage.Of(Digest.Of([Episodes.Of(Markup, Markup)], Dashboard)));

        const string Escaped = @"&lt;!channel&gt; &lt;at&gt;all&lt;/at&gt; [x](http://e.example) *b* {{DATE(0)}} &amp;\u000a|&gt;";
        Assert.Equal($"{Escaped}: {Escaped} read 90, where about 70 was expected.", TextsOf(message, "plain_text")[1]);
        Assert.All(TextsOf(message, "mrkdwn"), link => Assert.Matches($@"^<{Dashboard}(#stream=[\w%.]+&amp;episode=\w+)?\|[\w ]+>$", link));
        Assert.DoesNotContain('<', (string)message["text"]);
        Assert.False((bool)message["mrkdwn"]);
    }

    [Fact]
    public void Names_stay_text_in_teams()
    {
        var message = JsonSerializer.SerializeToNode(TeamsMessage.Of(Digest.Of([Episodes.Of(Markup, Markup)], Dashboard)));

        var (runs, shown) = (string.Concat(TextsOf(message, "TextRun")), Markup.Replace("\n", @"\u000a"));
        Assert.Equal($"{shown}: {shown} read 90, where about 70 was expected.", runs.Replace("\u2060", ""));
        Assert.DoesNotMatch(@"<[!/a]|\]\(|\{\{", runs);
        Assert.Equal(
            ["IDK-S: 1 new or worse episode in 1 stream", "Severity 0.90, since 2026-01-05 10:00 UTC"], TextsOf(message, "TextBlock"));
    }

    [Fact]
    public async Task Microsofts_parser_finds_no_fault_in_the_teams_card()
    {
        var message = JsonSerializer.SerializeToNode(TeamsMessage.Of(Digest.Of([Episodes.Of(Markup, Markup)], Dashboard)));
        var card = message["attachments"][0]["content"].ToJsonString();

        Assert.Equal("", await FaultsAsync(card));
        Assert.Contains("RichText", await FaultsAsync(card.Replace("RichTextBlock", "RichText")));
    }

    [Theory]
    [InlineData("北")]
    [InlineData("\u2028")]
    [InlineData("&")]
    [InlineData("{")]
    [InlineData("😀")]
    public void The_longest_names_keep_within_the_limits_of_slack_and_teams(string symbol)
    {
        var name = string.Concat(Enumerable.Repeat(symbol, Limits.IdLength / symbol.Length));
        var digest = Digest.Of([.. Enumerable.Repeat(Episodes.Of(name, name), 50)], Dashboard);
        var slack = JsonSerializer.SerializeToNode(SlackMessage.Of(digest));

        Assert.All([.. TextsOf(slack, "plain_text"), .. TextsOf(slack, "mrkdwn")], (string text) => Assert.InRange(text.Length, 1, 3000));
        Assert.InRange(JsonSerializer.SerializeToUtf8Bytes(TeamsMessage.Of(digest)).Length, 1, 28_000);
    }

    private static async Task<string> FaultsAsync(string card)
    {
        var script = Repository.PathOf("tests/Service.Tests/Notices/card-faults.cjs");
        using var node = Process.Start(new ProcessStartInfo("node", [script, card]) { RedirectStandardOutput = true });
        var faults = await node.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await node.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Equal(0, node.ExitCode);
        return faults.Trim();
    }

    private static List<string> TextsOf(JsonNode node, string type) => node switch
    {
        JsonObject element when (string)element["type"] == type => [(string)element["text"]],
        JsonObject element => [.. element.SelectMany(field => TextsOf(field.Value, type))],
        JsonArray elements => [.. elements.SelectMany(each => TextsOf(each, type))],
        _ => [],
    };
}
