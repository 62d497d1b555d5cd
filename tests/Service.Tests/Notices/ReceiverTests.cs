using IdkS.Service.Settings;
using IdkS.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace IdkS.Service.Tests.Notices;

/// <summary>Receivers with needs of their own, and settings that are wrong.</summary>
public sealed class ReceiverTests
{
    [Fact]
    public async Task A_post_that_is_too_large_for_its_receiver_is_split_until_every_episode_is_told_once()
    {
        await using var webhook = await Webhook.StartAsync();
        string[] streams = ["a", "b", "c", "d", "e"];
        webhook.Receiver.Answer = (request, response) =>
        {
            response.StatusCode = request.Streams.Count() > 2 ? StatusCodes.Status413PayloadTooLarge : StatusCodes.Status200OK;
            return Task.CompletedTask;
        };
        await webhook.Instance.IngestAsync([.. streams.Select(stream => webhook.Fault(stream))]);

        var posts = await webhook.TickAsync();

        Assert.Equal(streams, posts.Where(post => post.Streams.Count() <= 2).SelectMany(post => post.Streams).Order());
        Assert.Empty(await webhook.StoredAsync());
    }

    [Fact]
    public async Task An_unresolved_secret_stops_only_the_notices_which_are_posted_once_it_is_mended()
    {
        await using var webhook = await Webhook.StartAsync();
        webhook.Restart(("Secret", "@Microsoft.KeyVault(SecretName=hook)"));

        Assert.Equal(1, (await webhook.Instance.IngestAsync(webhook.Fault("a"))).Anomalies);
        Assert.Contains("Key Vault", (await Assert.ThrowsAsync<SettingsException>(() => webhook.TickAsync())).Message);
        Assert.Contains(
            (await webhook.Instance.GetAsync("checks"))["items"].AsArray(), check => $"{check["finding"]}".Contains("Key Vault"));
        Assert.Empty(webhook.Receiver.Requests);

        webhook.Restart(("Secret", WebhookReceiver.Secret));
        Assert.Equal(["a"], Assert.Single(await webhook.TickAsync()).Streams);
    }

    [Theory]
    [InlineData("json", "\"episodes\":[]")]
    [InlineData("teams", "this is a test notice")]
    [InlineData("slack", "this is a test notice")]
    public async Task A_test_notice_is_in_the_format_and_passes_the_reference_verifier(string format, string text)
    {
        await using var webhook = await Webhook.StartAsync();
        webhook.Clock.SetUtcNow(DateTimeOffset.UtcNow);
        webhook.Restart(("Format", format));

        Assert.Null((await webhook.Instance.PostAsync("test-notice", []))["failure"]);

        var post = Assert.Single(webhook.Receiver.Requests);
        var headers = new HeaderDictionary(
            post.Headers.ToDictionary(header => header.Key, header => new Microsoft.Extensions.Primitives.StringValues(header.Value)));
        var verifier = new StandardWebhooks.StandardWebhook(WebhookReceiver.Secret);
        Assert.Contains(text, post.Body);
        verifier.Verify(post.Body, headers);
        Assert.ThrowsAny<Exception>(() => verifier.Verify(post.Body + " ", headers));
    }
}
