using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IdkS.Service.Api;
using IdkS.Service.Ingestion;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Faults;
using Json.Schema;

namespace IdkS.Service.Tests.Api;

public sealed partial class OpenApiTests : ServiceTest
{
    private readonly HashSet<string> _answered = [];
    private JsonNode _document;

    [Fact]
    public async Task The_document_has_exactly_the_routes_and_their_need_of_a_key()
    {
        _document = await Instance.GetAsync("openapi.json");

        Assert.Equal(
            HttpApi.LocalRoutes.Select(route => (route.Method, route.Path, route.NeedsKey && HttpApi.Routes.Contains(route))).Order(),
            Operations().Select(operation => (operation.Method, operation.Path, operation.Node["security"] is null)).Order());
    }

    [Fact]
    public async Task Every_documented_response_really_occurs_and_fits_its_schema()
    {
        _document = await Instance.GetAsync("openapi.json");
        await WarmUpAsync("a", "damaged");
        await Instance.IngestAsync(Hub.Spike("a"), Hub.Event("bad"), Hub.Event([0xFF, 0]), Hub.Event("""{"deviceId":"a","late":1}"""));
        await Instance.Get<PartitionWatch>().CheckAsync([("0", null), ("1", new(7, HubPartition.Start))], default);
        await Deployment.StateOf("damaged").UploadAsync(BinaryData.Empty, overwrite: true);

        await Instance.WatchFleetAsync();
        var incident = $"id={(await Instance.ListAsync("incidents"))[0]["id"]}";
        var episode = $"stream=a&id={(await Instance.ListAsync("episodes?stream=a"))[0]["id"]}";
        await CheckAsync("PUT", "rule", "name=r", """{"stream":"a","until":"2099-01-01","limits":[{"feature":"v","max":1}]}""");
        await CheckAsync("PUT", "rule", "name=r", """{"etag":"stale"}""");
        await CheckAsync("DELETE", "rule", "name=r", ifMatch: "\"stale\"");

        foreach (var (method, path, _) in Operations().OrderBy(operation => (operation.Method == "DELETE", operation.Method)))
        {
            var known = path switch
            {
                "episode" or "episodes" => episode,
                "incident" => incident,
                "group" => "name=pressure, temperature, vibration",
                "streams" when method == "DELETE" => "prefix=d&forget=true",
                _ => "id=a&name=r",
            };
            foreach (var query in new[] { known, "id=damaged", "stream=a&id=unknown&name=unknown&limit=1", "limit=0&sequence=x" })
            {
                await CheckAsync(method, path, query);
            }

            Instance.Network.Faults = _ => Fault.Throttle;
            await CheckAsync(method, path, known);
            Instance.Network.Faults = _ => null;
        }

        await CheckAsync("DELETE", "rule", "name=r");
        await CheckAsync("POST", "events", "", new string('\n', PostedEvents.MostEvents + 1));

        var documented = Operations()
            .SelectMany(entry => entry.Node["responses"].AsObject().Select(response => $"{entry.Method} {entry.Path} {response.Key}"));
        Assert.Equal(documented.Order(), _answered.Order());
    }

    [Fact]
    public async Task The_http_file_calls_every_route_with_success()
    {
        var called = new HashSet<(string, string)>();
        foreach (Match request in HttpFileRequest().Matches(await File.ReadAllTextAsync(Repository.PathOf("idks.http"))))
        {
            var (method, path, body) = (request.Groups["method"].Value, request.Groups["path"].Value, request.Groups["body"].Value.Trim());
            var newest = (string)(await Instance.ListAsync("episodes")).FirstOrDefault()?["id"];
            var query = request.Groups["query"].Value.Replace("{{episodes.response.body.$.items[0].id}}", newest)
                .Replace("{{incidents.response.body.$.items[0].id}}", newest);
            await Instance.WatchFleetAsync();
            using var response = await Instance.SendAsync(method, path + query, body == "" ? null : ApiCalls.Lines(body));
            Assert.True(response.IsSuccessStatusCode, $"{method} {path} gave {response.StatusCode}.");
            called.Add((method, path.Replace(HttpApi.ViewPrefix, "")));
        }

        Assert.Equal(HttpApi.LocalRoutes.Select(route => (route.Method, route.Path)).ToHashSet(), called);
    }

    [GeneratedRegex(@"^(?<method>[A-Z]+) \{\{api\}\}/(?<path>[^?\s]+)(?<query>\S*)\n(.+\n)*(?<body>[^#]*)", RegexOptions.Multiline)]
    private static partial Regex HttpFileRequest();

    /// <summary>The document lets later releases add properties. Here, one that it does not name is an error.</summary>
    private static string Closed(JsonNode schema) => schema.ToJsonString()
        .Replace("\"required\":[", "\"additionalProperties\":false,\"required\":[")
        .Replace("#/components/schemas/", "#/$defs/");

    private IEnumerable<(string Method, string Path, JsonNode Node)> Operations() =>
        from path in _document["paths"].AsObject()
        from operation in path.Value.AsObject()
        select (operation.Key.ToUpperInvariant(), path.Key["/api/".Length..], operation.Value);

    private async Task CheckAsync(string method, string path, string query, string body = null, string ifMatch = null)
    {
        body ??= method == "POST" ? """{"v":1}""" : method != "PUT" ? null : path == "rule" ? "{}" : """{"note":"seen"}""";
        using var response = await Instance.SendAsync(method, $"{path}?{query}", body is null ? null : ApiCalls.Lines(body), ifMatch);
        var (status, type) = ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType);
        _answered.Add($"{method} {path} {status}");

        var declared = _document["paths"][$"/api/{path}"][method.ToLowerInvariant()]["responses"][$"{status}"];
        Assert.True(declared is not null, $"{method} {path} answered {status}, which is not documented.");
        declared = declared["$ref"] is { } shared ? _document["components"]["responses"][$"{shared}".Split('/')[^1]] : declared;
        Assert.Equal(declared["content"]?.AsObject().Single().Key, type);
        if (type?.EndsWith("json", StringComparison.Ordinal) == true)
        {
            var schema = declared["content"][type]["schema"].DeepClone();
            schema["$defs"] = _document["components"]["schemas"].DeepClone();
            var text = await response.Content.ReadAsStringAsync();
            var result = JsonSchema.FromText(Closed(schema), new() { Dialect = Dialect.Draft202012 })
                .Evaluate(JsonElement.Parse(text), new() { RequireFormatValidation = true });
            Assert.True(result.IsValid, $"{method} {path} does not fit its schema: {text}");
        }
    }
}
