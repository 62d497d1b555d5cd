using System.Net;
using IdkS.Service.Api;
using IdkS.Tests.Support.Faults;

namespace IdkS.Service.Tests.Api;

public sealed class RefusalTests : ServiceTest
{
    [Theory]
    [InlineData("GET", "anomalies?limit=0", "limit")]
    [InlineData("GET", "anomalies?limit=1001", "limit")]
    [InlineData("GET", "streams?limit=1.5", "limit")]
    [InlineData("GET", "rejects?limit=99999999999999999999", "limit")]
    [InlineData("GET", "anomalies?since=yesterday", "since")]
    [InlineData("GET", "anomalies?since=01/02/2026", "since")]
    [InlineData("GET", "anomalies?since=2026-02-01&until=2026-01-01", "since")]
    [InlineData("GET", "anomalies?until=2026-13-01T00:00:00Z", "until")]
    [InlineData("GET", "anomalies?minSeverity=NaN", "minSeverity")]
    [InlineData("GET", "anomalies?minSeverity=0,5", "minSeverity")]
    [InlineData("GET", "anomalies?minSeverity=2", "minSeverity")]
    [InlineData("GET", "anomalies?stream=a&stream=b", "stream")]
    [InlineData("GET", "anomalies?cursor=' or RowKey ne '", "cursor")]
    [InlineData("GET", "streams?cursor=AAAAAAAAYWJj", "cursor")]
    [InlineData("GET", "rejects?cursor=x", "cursor")]
    [InlineData("GET", "stream", "id")]
    [InlineData("GET", "stream/window?id=", "id")]
    [InlineData("DELETE", "stream", "id")]
    [InlineData("POST", "events?partition=0&sequence=1", "enqueuedAt")]
    [InlineData("POST", "events?partition=0&enqueuedAt=2026-01-01", "sequence")]
    [InlineData("POST", "events?sequence=1&enqueuedAt=2026-01-01", "partition")]
    [InlineData("POST", "events?partition=0&sequence=-1&enqueuedAt=2026-01-01", "sequence")]
    [InlineData("POST", "events?partition=0&sequence=9223372036854775807&enqueuedAt=2026-01-01", "sequence")]
    public async Task A_bad_parameter_is_a_400_that_names_it(string method, string route, string parameter)
    {
        Assert.StartsWith($"The parameter '{parameter}'", await Instance.SendAsync(method, route).ProblemAsync(HttpStatusCode.BadRequest));
        Assert.Empty(Instance.Network.Calls);
    }

    [Fact]
    public async Task An_overlong_id_is_refused() =>
        Assert.Contains(
            "at most 256",
            await Instance.SendAsync("GET", $"stream?id={new string('x', 257)}").ProblemAsync(HttpStatusCode.BadRequest));

    [Fact]
    public async Task A_cursor_works_only_in_its_own_list()
    {
        await Instance.IngestAsync([.. Hub.Quiet("a", 1), .. Hub.Quiet("b", 1)]);
        var cursor = (string)(await Instance.GetAsync("streams?limit=1"))["next"];

        foreach (var route in new[] { "anomalies?", "rejects?", "streams?prefix=b&" })
        {
            Assert.Contains("cursor", await Instance.SendAsync("GET", $"{route}cursor={cursor}").ProblemAsync(HttpStatusCode.BadRequest));
        }
    }

    [Fact]
    public async Task Unknown_routes_and_methods_are_problems_too()
    {
        Assert.Contains("openapi.json", await Instance.SendAsync("GET", "nothing").ProblemAsync(HttpStatusCode.NotFound));
        Assert.Contains("GET, DELETE", await Instance.SendAsync("PUT", "stream?id=a").ProblemAsync(HttpStatusCode.MethodNotAllowed));
    }

    [Theory]
    [InlineData("idks/")]
    [InlineData("idksrecent")]
    public async Task Health_needs_both_services(string failing)
    {
        Instance.Network.Faults = call => call.Target.StartsWith(failing, StringComparison.Ordinal) ? Fault.FailBefore : null;

        Assert.Contains("could not be reached", await Instance.SendAsync("GET", "health").ProblemAsync(HttpStatusCode.ServiceUnavailable));
    }

    [Fact]
    public void The_Function_app_takes_no_events_and_gives_no_data_without_a_key()
    {
        Assert.Equal(["dashboard"], HttpApi.Routes.Where(route => !route.NeedsKey).Select(route => route.Path));
        Assert.DoesNotContain(HttpApi.Routes, route => route.Path == "events");
    }
}
