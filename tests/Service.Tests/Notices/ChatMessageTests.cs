using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using IdkS.Service.Incidents;
using IdkS.Service.Notices;
using IdkS.Telemetry;
using IdkS.Tests.Support;

namespace IdkS.Service.Tests.Notices;

public sealed class ChatMessageTests
{
    private const string Dashboard = "https://plant.example.net/api/dashboard";
    private const string Markup = "<!channel> <at>all</at> [x](http://e.example) *b* {{DATE(0)}} &\n|>";

    private static Digest WithMarkup => Digest.Of([Incident(Markup, Markup) with { StreamCount = 2, Groups = [Markup] }], Dashboard);

    [Fact]
    public void A_digest_tells_the_worst_incidents_that_go_on_and_counts_the_rest()
    {
        var open = Enumerable.Range(1, 1000).Select(i => Incident($"line/{i}", "heat", i / 1001.0));
        var resolved = Incident("over", "heat", 1) with { ResolvedAt = DateTime.UnixEpoch };

        var digest = Digest.Of([resolved, .. open], Dashboard);

        Assert.Equal("IDK-S: 1,000 new or worse incidents, 1 incident resolved", digest.Headline);
        Assert.Equal(["line/1000", "line/999", "line/998", "line/997", "line/996"], digest.Worst.Select(item => item.Title.Split(':')[0]));
        Assert.Equal(
            new("Going on", "line/1000: heat read 90, where about 70 was expected.", "Severity 1.00, since 2026-01-05 10:00 UTC", ""),
            digest.Worst[0] with { Link = "" });
        Assert.Equal($"{Dashboard}#incident={Incident("line/1000", "heat").Id}", digest.Worst[0].Link);
        Assert.Equal("See 996 more incidents in the dashboard", digest.Footer);
        Assert.Equal("Resolved", Digest.Of([resolved], Dashboard).Worst[0].State);
    }

    [Fact]
    public void Names_stay_text_in_slack()
    {
        var message = JsonSerializer.SerializeToNode(SlackMessage.Of(WithMarkup));

        const string Escaped = @"&lt;!channel&gt; &lt;at&gt;all&lt;/at&gt; [x](http://e.example) *b* {{DATE(0)}} &amp;\u000a|&gt;";
        Assert.Equal(
            $"Going on: {Escaped}: {Escaped} read 90, where about 70 was expected. Group: {Escaped}", TextsOf(message, "plain_text")[1]);
        Assert.All(TextsOf(message, "mrkdwn"), link => Assert.Matches($@"^<{Dashboard}(#incident=\w+)?\|[\w ]+>$", link));
        Assert.DoesNotContain('<', (string)message["text"]);
        Assert.False((bool)message["mrkdwn"]);
    }

    [Fact]
    public void Names_stay_text_in_teams()
    {
        var message = JsonSerializer.SerializeToNode(TeamsMessage.Of(WithMarkup));

        var (runs, shown) = (string.Concat(TextsOf(message, "TextRun")), Markup.Replace("\n", @"\u000a"));
        Assert.Equal($"Going on: {shown}: {shown} read 90, where about 70 was expected. Group: {shown}", runs.Replace("\u2060", ""));
        Assert.DoesNotMatch(@"<[!/a]|\]\(|\{\{", runs);
        Assert.Equal(
            ["IDK-S: 1 new or worse incident", "Severity 0.90, since 2026-01-05 10:00 UTC"], TextsOf(message, "TextBlock"));
    }

    [Fact]
    public async Task Microsofts_parser_finds_no_fault_in_the_teams_card()
    {
        var message = JsonSerializer.SerializeToNode(TeamsMessage.Of(WithMarkup));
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
        var digest = Digest.Of([.. Enumerable.Repeat(Incident(name, name) with { StreamCount = 2, Groups = [name] }, 50)], Dashboard);
        var slack = JsonSerializer.SerializeToNode(SlackMessage.Of(digest));

        Assert.All([.. TextsOf(slack, "plain_text"), .. TextsOf(slack, "mrkdwn")], (string text) => Assert.InRange(text.Length, 1, 3000));
        Assert.InRange(JsonSerializer.SerializeToUtf8Bytes(TeamsMessage.Of(digest)).Length, 1, 28_000);
    }

    private static IncidentRecord Incident(string stream, string feature, double severity = 0.9) =>
        IncidentRecord.Of(Episodes.Of(stream, feature, severity) with { Ongoing = true });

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
