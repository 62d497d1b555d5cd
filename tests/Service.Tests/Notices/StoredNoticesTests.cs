using System.Text;
using Azure.Data.Tables;
using IdkS.Service.Storage.Findings;

namespace IdkS.Service.Tests.Notices;

/// <summary>Rows that a release has left undelivered must be delivered by every later one. Never change these.</summary>
public sealed class StoredNoticesTests
{
    private const string Episode = "f721b3c2f4b3efff0123456789abcdefffffffffffffffffffffffff";

    private const string Notice = $$"""{"stream":"a","episode":"{{Episode}}","severity":0.5,"queuedAt":"2026-01-05T10:00:00Z"}""";

    private const string Post = """
        {"id":"msg_1","format":"json","episodes":1,"createdAt":"2026-01-05T10:00:00Z","failures":3,
         "dueAt":"2026-01-05T11:01:00Z","quietUntil":"2026-01-05T11:00:30Z"}
        """;

    private const string Content = $$"""{"notices":[{{Notice}}],"body":"eyJlcGlzb2RlcyI6W119"}""";

    [Fact]
    public async Task Version_1_is_delivered_on_its_schedule()
    {
        await using var webhook = await Webhook.StartAsync();
        await webhook.Instance.Get<EpisodeStore>().SaveAsync([Episodes.Of("a", "heat") with { Id = Episode }], default);
        var table = webhook.Table;
        await table.CreateAsync();
        await table.AddEntityAsync(new TableEntity("waiting", $"{Episode}-3fe0000000000000") { ["Version"] = 1, ["Json"] = Notice });
        await table.AddEntityAsync(
            new TableEntity("posts", "msg_1") { ["Version"] = 1, ["Json"] = Post, ["Part0"] = Encoding.UTF8.GetBytes(Content) });

        Assert.Empty(await webhook.TickAsync(29));
        Assert.Equal(["a"], Assert.Single(await webhook.TickAsync(1)).Streams);
        var retried = Assert.Single(await webhook.TickAsync(30));

        Assert.Equal(("msg_1", """{"episodes":[]}"""), (retried.Id, retried.Body));
        Assert.Empty(await webhook.StoredAsync());
    }
}
