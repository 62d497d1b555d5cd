using IdkS.Service.Api;
using Microsoft.AspNetCore.Http;
using Microsoft.Azure.Functions.Worker;

namespace IdkS.Functions.Api;

/// <summary>One trigger for each path of <see cref="HttpApi.Routes"/>, so that the host checks the key path by path.</summary>
internal sealed class ApiFunctions(HttpApi api)
{
    private const AuthorizationLevel NeedsKey = AuthorizationLevel.Function;

    [Function("Anomalies")]
    public Task<IResult> AnomaliesAsync([HttpTrigger(NeedsKey, "get", Route = "anomalies")] HttpRequest request) =>
        api.HandleAsync("anomalies", request);

    [Function("Episodes")]
    public Task<IResult> EpisodesAsync([HttpTrigger(NeedsKey, "get", Route = "episodes")] HttpRequest request) =>
        api.HandleAsync("episodes", request);

    [Function("Episode")]
    public Task<IResult> EpisodeAsync([HttpTrigger(NeedsKey, "get", "put", Route = "episode")] HttpRequest request) =>
        api.HandleAsync("episode", request);

    [Function("Incidents")]
    public Task<IResult> IncidentsAsync([HttpTrigger(NeedsKey, "get", Route = "incidents")] HttpRequest request) =>
        api.HandleAsync("incidents", request);

    [Function("Incident")]
    public Task<IResult> IncidentAsync([HttpTrigger(NeedsKey, "get", "put", Route = "incident")] HttpRequest request) =>
        api.HandleAsync("incident", request);

    [Function("Groups")]
    public Task<IResult> GroupsAsync([HttpTrigger(NeedsKey, "get", Route = "groups")] HttpRequest request) =>
        api.HandleAsync("groups", request);

    [Function("Group")]
    public Task<IResult> GroupAsync([HttpTrigger(NeedsKey, "get", Route = "group")] HttpRequest request) =>
        api.HandleAsync("group", request);

    [Function("Rules")]
    public Task<IResult> RulesAsync([HttpTrigger(NeedsKey, "get", Route = "rules")] HttpRequest request) =>
        api.HandleAsync("rules", request);

    [Function("Rule")]
    public Task<IResult> RuleAsync([HttpTrigger(NeedsKey, "get", "put", "delete", Route = "rule")] HttpRequest request) =>
        api.HandleAsync("rule", request);

    [Function("Streams")]
    public Task<IResult> StreamsAsync([HttpTrigger(NeedsKey, "get", "delete", Route = "streams")] HttpRequest request) =>
        api.HandleAsync("streams", request);

    [Function("Stream")]
    public Task<IResult> StreamAsync([HttpTrigger(NeedsKey, "get", "delete", Route = "stream")] HttpRequest request) =>
        api.HandleAsync("stream", request);

    [Function("StreamWindow")]
    public Task<IResult> StreamWindowAsync([HttpTrigger(NeedsKey, "get", Route = "stream/window")] HttpRequest request) =>
        api.HandleAsync("stream/window", request);

    [Function("Rejects")]
    public Task<IResult> RejectsAsync([HttpTrigger(NeedsKey, "get", Route = "rejects")] HttpRequest request) =>
        api.HandleAsync("rejects", request);

    [Function("Partitions")]
    public Task<IResult> PartitionsAsync([HttpTrigger(NeedsKey, "get", Route = "partitions")] HttpRequest request) =>
        api.HandleAsync("partitions", request);

    [Function("Health")]
    public Task<IResult> HealthAsync([HttpTrigger(NeedsKey, "get", Route = "health")] HttpRequest request) =>
        api.HandleAsync("health", request);

    [Function("Checks")]
    public Task<IResult> ChecksAsync([HttpTrigger(NeedsKey, "get", Route = "checks")] HttpRequest request) =>
        api.HandleAsync("checks", request);

    [Function("TestNotice")]
    public Task<IResult> TestNoticeAsync([HttpTrigger(NeedsKey, "post", Route = "test-notice")] HttpRequest request) =>
        api.HandleAsync("test-notice", request);

    [Function("OpenApi")]
    public Task<IResult> OpenApiAsync([HttpTrigger(NeedsKey, "get", Route = "openapi.json")] HttpRequest request) =>
        api.HandleAsync("openapi.json", request);

    /// <remarks>A function's own key opens no other function, so this one's is the key for viewers.</remarks>
    [Function("View")]
    public Task<IResult> ViewAsync([HttpTrigger(NeedsKey, "get", Route = HttpApi.ViewPrefix + "{*path}")] HttpRequest request) =>
        api.HandleAsync(HttpApi.ViewPrefix + request.RouteValues["path"], request);

    /// <remarks>The page holds no data. It asks for the key, and sends it to the routes above.</remarks>
    [Function("Dashboard")]
    public Task<IResult> DashboardAsync([HttpTrigger(AuthorizationLevel.Anonymous, "get", Route = "dashboard")] HttpRequest request) =>
        api.HandleAsync("dashboard", request);
}
