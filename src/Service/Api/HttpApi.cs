using Azure;
using IdkS.Service.Monitoring;
using IdkS.Service.Storage.Account;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IdkS.Service.Api;

/// <summary>The route table of both hosts, and the one place where a failure becomes a problem response.</summary>
internal sealed class HttpApi(IServiceProvider services, ServiceSignals signals)
{
    /// <summary>Every route that reads is also served under this prefix, and no other is: a key to it can change nothing.</summary>
    public const string ViewPrefix = "view/";

    public static IReadOnlyList<ApiRoute> Routes { get; } =
    [
        Data<AnomaliesHandler>("GET", "anomalies", handler => handler.ListAsync),
        Data<EpisodesHandler>("GET", "episodes", handler => handler.ListAsync),
        Data<EpisodesHandler>("GET", "episode", handler => handler.GetAsync),
        Data<EpisodesHandler>("PUT", "episode", handler => handler.ReviewAsync),
        Data<IncidentsHandler>("GET", "incidents", handler => handler.ListAsync),
        Data<IncidentsHandler>("GET", "incident", handler => handler.GetAsync),
        Data<IncidentsHandler>("PUT", "incident", handler => handler.ReviewAsync),
        Data<GroupsHandler>("GET", "groups", handler => handler.ListAsync),
        Data<GroupsHandler>("GET", "group", handler => handler.GetAsync),
        Data<RulesHandler>("GET", "rules", handler => handler.ListAsync),
        Data<RulesHandler>("GET", "rule", handler => handler.GetAsync),
        Data<RulesHandler>("PUT", "rule", handler => handler.PutAsync),
        Data<RulesHandler>("DELETE", "rule", handler => handler.DeleteAsync),
        Data<StreamsHandler>("GET", "streams", handler => handler.ListAsync),
        Data<StreamsHandler>("DELETE", "streams", handler => handler.RetireAsync),
        Data<StreamsHandler>("GET", "stream", handler => handler.GetAsync),
        Data<StreamsHandler>("DELETE", "stream", handler => handler.ForgetAsync),
        Data<StreamsHandler>("GET", "stream/window", handler => handler.GetWindowAsync),
        Data<RejectsHandler>("GET", "rejects", handler => handler.ListAsync),
        Data<PartitionsHandler>("GET", "partitions", handler => handler.ListAsync),
        Data<HealthHandler>("GET", "health", handler => handler.CheckAsync),
        Data<ChecksHandler>("GET", "checks", handler => handler.ListAsync),
        Data<TestNoticeHandler>("POST", "test-notice", handler => handler.PostAsync),
        Page("openapi.json", OpenApiDocument.Serve),
        Page("dashboard", DashboardPage.Serve) with { NeedsKey = false },
    ];

    /// <summary>The local server has no hub, so it also takes events over HTTP.</summary>
    public static IReadOnlyList<ApiRoute> LocalRoutes { get; } =
        [.. Routes, Data<EventsHandler>("POST", "events", handler => handler.PostAsync)];

    /// <summary>Answers a request to one of <see cref="Routes"/>.</summary>
    public Task<IResult> HandleAsync(string path, HttpRequest request) => HandleAsync(Routes, path, request);

    public async Task<IResult> HandleAsync(IEnumerable<ApiRoute> routes, string path, HttpRequest request)
    {
        var headers = request.HttpContext.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";

        if (path.StartsWith(ViewPrefix, StringComparison.OrdinalIgnoreCase))
        {
            (routes, path) = (routes.Where(route => route is { Method: "GET", NeedsKey: true }), path[ViewPrefix.Length..]);
        }

        var atPath = routes.Where(route => route.Path.Equals(path.TrimEnd('/'), StringComparison.OrdinalIgnoreCase)).ToList();
        if (atPath.Find(route => HttpMethods.Equals(route.Method, request.Method)) is { } found)
        {
            return await RunAsync(found, request);
        }

        if (atPath.Count == 0)
        {
            return Problem(StatusCodes.Status404NotFound, "There is no such route. /api/openapi.json lists them all.");
        }

        headers.Allow = string.Join(", ", atPath.Select(route => route.Method));
        return Problem(StatusCodes.Status405MethodNotAllowed, $"This route takes only {headers.Allow}.");
    }

    private async Task<IResult> RunAsync(ApiRoute route, HttpRequest request)
    {
        try
        {
            return await route.Handle(services, request);
        }
        catch (BadHttpRequestException refusal)
        {
            return Problem(refusal.StatusCode, refusal.Message);
        }
        catch (StateVersionException newer)
        {
            return Problem(StatusCodes.Status503ServiceUnavailable, newer.Message);
        }
        catch (Exception error) when (StorageCalls.IsFailure(error) && !request.HttpContext.RequestAborted.IsCancellationRequested)
        {
            signals.RequestFailed(route.Path, error);
            var what = error is RequestFailedException { Status: > 0 } failed ? $"answered {failed.Status}" : "could not be reached";
            return Problem(StatusCodes.Status503ServiceUnavailable, $"Storage {what}. Try again.");
        }
    }

    private static IResult Problem(int status, string detail) => Results.Problem(detail, statusCode: status);

    private static ApiRoute Data<T>(string method, string path, Func<T, Func<HttpRequest, CancellationToken, Task<IResult>>> action)
        where T : notnull =>
        new(method, path, (services, request) => action(services.GetRequiredService<T>())(request, request.HttpContext.RequestAborted));

    private static ApiRoute Page(string path, Func<HttpRequest, IResult> serve) =>
        new("GET", path, (_, request) => Task.FromResult(serve(request)));
}
