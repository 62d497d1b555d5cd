using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace IdkS.Tests.Support;

/// <summary>A webhook's receiver on loopback, which records each request and answers as it is told to.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    /// <summary>The secret of the Standard Webhooks test vector.</summary>
    public const string Secret = "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw";

    /// <summary>The part of the address that must never be logged.</summary>
    public const string Token = "t0ken-in-the-address";

    private readonly ConcurrentQueue<Request> _requests = new();
    private readonly SemaphoreSlim _arrivals = new(0);
    private LoopbackWeb _web;

    public string Url => $"{_web.Address}hooks/{Token}?sig={Token}";

    public List<Request> Requests => [.. _requests];

    public Func<Request, HttpResponse, Task> Answer { get; set; } = (_, _) => Task.CompletedTask;

    public static async Task<WebhookReceiver> StartAsync()
    {
        var receiver = new WebhookReceiver();
        receiver._web = await LoopbackWeb.StartAsync(receiver.ReceiveAsync);
        return receiver;
    }

    public void AnswerWith(int status, params (string Name, string Value)[] headers) => Answer = (_, response) =>
    {
        response.StatusCode = status;
        Array.ForEach(headers, header => response.Headers[header.Name] = header.Value);
        return response.WriteAsync($"About {Url}");
    };

    public void Stall() => Answer = (_, response) => Task.Delay(Timeout.Infinite, response.HttpContext.RequestAborted);

    /// <summary>Waits for one more request than earlier calls have waited for.</summary>
    public Task ArrivalAsync() => _arrivals.WaitAsync().WaitAsync(TimeSpan.FromMinutes(2));

    public async ValueTask DisposeAsync()
    {
        await _web.DisposeAsync();
        _arrivals.Dispose();
    }

    private async Task ReceiveAsync(HttpContext call)
    {
        using var body = new StreamReader(call.Request.Body);
        var headers = call.Request.Headers.ToDictionary(header => header.Key.ToLowerInvariant(), header => $"{header.Value}");
        var (request, answer) = (new Request(headers, await body.ReadToEndAsync()), Answer);
        _requests.Enqueue(request);
        _arrivals.Release();
        await answer(request, call.Response);
    }

    internal sealed record Request(Dictionary<string, string> Headers, string Body)
    {
        public string Id => Headers["webhook-id"];

        public IEnumerable<JsonNode> Episodes => JsonNode.Parse(Body)["episodes"].AsArray();

        public IEnumerable<JsonNode> Incidents => JsonNode.Parse(Body)["incidents"].AsArray();

        public IEnumerable<string> Streams => Episodes.Select(episode => (string)episode["stream"]);
    }
}
