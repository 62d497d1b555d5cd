using System.Text.RegularExpressions;
using IdkS.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;

namespace IdkS.Functions.Tests.Ingestion;

/// <summary>A proxy for a storage account. It applies one chosen write, never answers it, and lets no later write through.</summary>
internal sealed partial class StallingStorage : IAsyncDisposable
{
    private readonly HttpClient _http = new();
    private readonly TaskCompletionSource _stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<LoopbackWeb> _proxies = [];
    private int _writesLeft;

    public string ConnectionString { get; private set; } = "";

    public Task Stalled => _stalled.Task;

    /// <param name="write">Which write to stall at, from 1.</param>
    public static async Task<StallingStorage> StartAsync(string account, int write)
    {
        var storage = new StallingStorage { _writesLeft = write, ConnectionString = account };
        foreach (var service in ServiceAddress().Matches(account).Select(match => match.Value))
        {
            var proxy = await LoopbackWeb.StartAsync(call => storage.ForwardAsync(call, new Uri(service)));
            storage._proxies.Add(proxy);
            storage.ConnectionString = storage.ConnectionString.Replace(service, proxy.Address.ToString(), StringComparison.Ordinal);
        }

        return storage;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var proxy in _proxies)
        {
            await proxy.DisposeAsync();
        }

        _http.Dispose();
    }

    [GeneratedRegex("(?<=(Blob|Table)Endpoint=)http://[^/]+/")]
    private static partial Regex ServiceAddress();

    private async Task ForwardAsync(HttpContext call, Uri service)
    {
        var writesLeft = HttpMethods.IsGet(call.Request.Method) ? 1 : Interlocked.Decrement(ref _writesLeft);
        using var response = writesLeft >= 0 ? await SendAsync(call.Request, service) : null;
        if (writesLeft == 0)
        {
            _stalled.SetResult();
        }

        if (writesLeft <= 0)
        {
            await Task.Delay(Timeout.Infinite, call.RequestAborted);
        }

        call.Response.StatusCode = (int)response!.StatusCode;
        var headers = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated);
        foreach (var (name, values) in headers.Where(header => header.Key != "Transfer-Encoding"))
        {
            call.Response.Headers[name] = values.ToArray();
        }

        await response.Content.CopyToAsync(call.Response.Body);
    }

    private async Task<HttpResponseMessage> SendAsync(HttpRequest original, Uri service)
    {
        using var request = new HttpRequestMessage(new HttpMethod(original.Method), new Uri(service, original.GetEncodedPathAndQuery()))
        {
            Content = original.ContentLength is null ? null : new StreamContent(original.Body),
        };
        foreach (var (name, values) in original.Headers)
        {
            if (!request.Headers.TryAddWithoutValidation(name, values.ToString()))
            {
                request.Content!.Headers.TryAddWithoutValidation(name, values.ToString());
            }
        }

        return await _http.SendAsync(request);
    }
}
