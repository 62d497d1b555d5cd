using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using IdkS.Service.Settings;

namespace IdkS.Service.Notices;

/// <summary>Makes one attempt at a post, with the headers of the Standard Webhooks scheme.</summary>
/// <remarks>An address can be a secret, and exceptions and answers can quote it. So none of their text leaves this class.</remarks>
internal sealed class WebhookClient(WebhookSettings webhook, TimeProvider clock) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    // Not from IHttpClientFactory, which logs each request. With no propagator a request is not traced as a dependency either.
    private readonly HttpMessageInvoker _http = new(new SocketsHttpHandler
    {
        ActivityHeadersPropagator = null,
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = Uri.TryCreate(webhook.Url, UriKind.Absolute, out var address) && !address.IsLoopback,
        ConnectTimeout = Patience,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    /// <returns>Null if the receiver took the post.</returns>
    public async Task<Failure?> SendAsync(string id, byte[] body, CancellationToken cancellation)
    {
        if (webhook.FindFault() is { } fault)
        {
            return new(fault);
        }

        using var request = NewRequest(id, body);
        using var timeout = new CancellationTokenSource(Patience, clock);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        try
        {
            // This returns with the headers, so an endless answer costs nothing.
            using var response = await _http.SendAsync(request, deadline.Token);
            return response.IsSuccessStatusCode ? null : FailureOf(response);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new($"the receiver did not answer in {Patience.TotalSeconds} seconds");
        }
        catch (HttpRequestException error)
        {
            return new($"the connection failed ({error.HttpRequestError})");
        }
    }

    public void Dispose() => _http.Dispose();

    private HttpRequestMessage NewRequest(string id, byte[] body)
    {
        var timestamp = clock.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var request = new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers = { { "User-Agent", "idks" }, { "webhook-id", id }, { "webhook-timestamp", timestamp } },
        };
        byte[] signed = [.. Encoding.UTF8.GetBytes($"{id}.{timestamp}."), .. body];
        var signatures = webhook.SigningKeys().Select(key => $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}");
        if (string.Join(' ', signatures) is { Length: > 0 } signature)
        {
            request.Headers.Add("webhook-signature", signature);
        }

        return request;
    }

    private Failure FailureOf(HttpResponseMessage response)
    {
        var (status, asked) = ((int)response.StatusCode, response.Headers.RetryAfter);
        return new(
            $"the receiver answered {status}{(status is >= 300 and < 400 ? ", and redirects are not followed" : "")}",
            asked?.Delta ?? asked?.Date - clock.GetUtcNow() ?? TimeSpan.Zero,
            IsTooLarge: response.StatusCode == HttpStatusCode.RequestEntityTooLarge);
    }

    /// <param name="Reason">Fit for the log.</param>
    /// <param name="RetryAfter">How long the receiver asked to be left alone.</param>
    internal sealed record Failure(string Reason, TimeSpan RetryAfter = default, bool IsTooLarge = false);
}
