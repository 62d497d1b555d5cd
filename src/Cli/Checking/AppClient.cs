using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using IdkS.Service.Api;

namespace IdkS.Cli.Checking;

/// <summary>Calls a running app's API. A call that fails becomes a failed check, with its remedy.</summary>
internal sealed class AppClient(Uri app, string? key) : IDisposable
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    // A redirect would carry the key along. An app that has scaled to nothing takes a while to start.
    private readonly HttpClient _http = new(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !app.IsLoopback })
    {
        Timeout = TimeSpan.FromSeconds(90),
    };

    /// <summary>Takes any address of the app, such as its dashboard's.</summary>
    /// <returns>Null unless a key is safe with it.</returns>
    public static Uri? Parse(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"https://{text}", UriKind.Absolute, out var uri)
        && uri is { UserInfo: "" } and ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
            ? new(uri, "/api/")
            : null;

    public async Task<(List<Check> Checks, bool IsUp)> ChecksAsync(CancellationToken cancellation)
    {
        var (answer, failure) = await ReadChecksAsync(cancellation);
        return answer is null ? ([failure!], false) : (answer.Items, true);
    }

    /// <summary>The partitions in which a probe has been stored. A failed call gives none.</summary>
    public async Task<IEnumerable<string>> PartitionsReachedAsync(string probe, CancellationToken cancellation) =>
        (await ReadChecksAsync(cancellation)).Answer?.Probes.Where(each => each.Id == probe).Select(each => each.Partition) ?? [];

    public async Task<Check> TestNoticeAsync(CancellationToken cancellation)
    {
        const string Name = "Test notice";
        return await CallAsync<NoticeAnswer>(HttpMethod.Post, "test-notice", cancellation) switch
        {
            (null, var failure) => failure! with { Name = Name },
            ({ Failure: { } reason }, _) => new(Name, $"It was not taken: {reason.TrimEnd('.')}.", "See docs/notices.md."),
            (var answer, _) => new(Name, $"The receiver took it, as {answer.Format}. Look for it there: Teams also takes what it drops."),
        };
    }

    public void Dispose() => _http.Dispose();

    private static Check FailureOf(HttpStatusCode status, string? detail) => status switch
    {
        HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden =>
            new("App", "It refused the key.", "Give --key. 'az functionapp keys list' prints the host key."),
        HttpStatusCode.NotFound => new("App", "It has no such route.", "Check the address, and deploy this release."),
        HttpStatusCode.ServiceUnavailable when detail is not null =>
            new("Storage", detail, "If it lasts, run 'azd provision' to restore the roles, and check the account's network rules."),
        _ => new("App", $"It answered {(int)status}.", "See 'Ingestion has stopped' in the runbook: a wrong setting stops the app."),
    };

    private Task<(ChecksAnswer? Answer, Check? Failure)> ReadChecksAsync(CancellationToken cancellation) =>
        CallAsync<ChecksAnswer>(HttpMethod.Get, $"{HttpApi.ViewPrefix}checks", cancellation);

    private async Task<(T? Answer, Check? Failure)> CallAsync<T>(HttpMethod method, string route, CancellationToken cancellation)
        where T : class
    {
        try
        {
            using var request = new HttpRequestMessage(method, new Uri(app, route));
            request.Headers.Add("x-functions-key", string.IsNullOrWhiteSpace(key) ? [] : [key.Trim()]);
            using var response = await _http.SendAsync(request, cancellation);
            if (response.IsSuccessStatusCode)
            {
                return (await response.Content.ReadFromJsonAsync<T>(Json, cancellation) ?? throw new JsonException(), null);
            }

            var isProblem = response.Content.Headers.ContentType?.MediaType == "application/problem+json";
            var problem = isProblem ? await response.Content.ReadFromJsonAsync<Problem>(cancellation) : null;
            return (null, FailureOf(response.StatusCode, problem?.Detail));
        }
        catch (JsonException)
        {
            return (null, new("App", "Its answer is not that of IDK-S.", "Check the address."));
        }
        catch (FormatException)
        {
            return (null, new("App", "The key has characters that no key has.", "Copy it again."));
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return (null, new("App", $"{app.Authority} did not answer.", "Check the address, and that the app is running."));
        }
    }

    private sealed record ChecksAnswer(List<Check> Items, List<StoredProbe> Probes);

    private sealed record StoredProbe(string Id, string Partition);

    private sealed record NoticeAnswer(string Format, string? Failure);

    private sealed record Problem(string? Detail);
}
