using System.Diagnostics;
using IdkS.Service.Notices;
using IdkS.Tests.Support;
using Microsoft.Extensions.Time.Testing;

namespace IdkS.Service.Tests.Notices;

public sealed class WebhookClientTests : IAsyncLifetime
{
    // The test vector of the Standard Webhooks libraries.
    private const string Id = "msg_p5jXN8AQM9LWM0D4loKWxJek", Signature = "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=";

    private readonly FakeTimeProvider _clock = new(DateTimeOffset.FromUnixTimeSeconds(1614265330));
    private WebhookReceiver _receiver;

    public async ValueTask InitializeAsync() => _receiver = await WebhookReceiver.StartAsync();

    public ValueTask DisposeAsync() => _receiver.DisposeAsync();

    [Theory]
    [InlineData(WebhookReceiver.Secret, Signature)]
    [InlineData("MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw\n", Signature)]
    [InlineData($"{WebhookReceiver.Secret} {WebhookReceiver.Secret}", $"{Signature} {Signature}")]
    [InlineData("", null)]
    public async Task A_post_is_signed_with_each_secret(string secret, string? signature)
    {
        Assert.Null(await SendAsync(secret));

        var headers = Assert.Single(_receiver.Requests).Headers;
        Assert.Equal((Id, "1614265330"), (headers["webhook-id"], headers["webhook-timestamp"]));
        Assert.Equal("application/json", headers["content-type"]);
        Assert.Equal(signature, headers.GetValueOrDefault("webhook-signature"));
    }

    [Theory]
    [InlineData(302)]
    [InlineData(307)]
    public async Task A_redirect_is_a_failure_and_is_not_followed(int status)
    {
        _receiver.AnswerWith(status, ("Location", "/elsewhere"));

        Assert.Equal(new($"the receiver answered {status}, and redirects are not followed"), await SendAsync());
        Assert.Single(_receiver.Requests);
    }

    [Theory]
    [InlineData("120", 120)]
    [InlineData("Thu, 25 Feb 2021 15:03:10 GMT", 60)]
    [InlineData("soon", 0)]
    public async Task Retry_after_is_read_as_seconds_or_a_date(string header, int seconds)
    {
        _receiver.AnswerWith(429, ("Retry-After", header));

        Assert.Equal(new("the receiver answered 429", TimeSpan.FromSeconds(seconds)), await SendAsync());
    }

    [Fact]
    public async Task A_receiver_that_stalls_is_left()
    {
        _receiver.Stall();
        var attempt = SendAsync();
        await _receiver.ArrivalAsync();

        _clock.Advance(WebhookClient.Patience);

        Assert.Equal(new("the receiver did not answer in 15 seconds"), await attempt);
    }

    [Fact]
    public async Task An_answer_that_never_ends_is_not_waited_for()
    {
        _receiver.Answer = async (_, response) =>
        {
            await response.Body.FlushAsync();
            await Task.Delay(Timeout.Infinite, response.HttpContext.RequestAborted);
        };

        Assert.Null(await SendAsync());
    }

    [Fact]
    public async Task A_broken_connection_is_named_without_its_address()
    {
        _receiver.Answer = (_, response) => Task.Run(response.HttpContext.Abort);

        Assert.Matches(@"^the connection failed \(\w+\)$", (await SendAsync()).Reason);
    }

    [Fact]
    public async Task A_post_is_not_traced_as_a_dependency()
    {
        using var invocation = new Activity("invocation").Start();
        var traced = 0;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "System.Net.Http",
            Sample = (ref options) => options.Parent.TraceId == invocation.TraceId ? ActivitySamplingResult.AllData : default,
            ActivityStarted = activity => traced += activity.Parent == invocation ? 1 : 0,
        };
        ActivitySource.AddActivityListener(listener);

        await SendAsync();
        Assert.Equal(0, traced);

        using var ordinary = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await ordinary.GetStringAsync(_receiver.Url);
        Assert.Equal(1, traced);
    }

    private async Task<WebhookClient.Failure> SendAsync(string secret = null)
    {
        using var client = new WebhookClient(new() { Url = _receiver.Url, Secret = secret }, _clock);
        return await client.SendAsync(Id, """{"test": 2432232314}"""u8.ToArray(), default);
    }
}
