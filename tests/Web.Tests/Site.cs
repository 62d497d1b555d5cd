using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IdkS.Cli.Serving;
using IdkS.Telemetry;
using IdkS.Tests.Support;
using Microsoft.Extensions.Logging;

namespace IdkS.Web.Tests;

/// <summary>The local server on an empty storage account.</summary>
internal sealed class Site(LocalServer server) : IAsyncDisposable
{
    private static readonly HttpClient Http = new();

    public Uri Address => server.Address;

    public Uri Dashboard => server.Dashboard;

    public static async Task<Site> StartAsync() =>
        new(await LocalServer.StartAsync(new ServerOptions { Storage = await TestStorage.NewAccountAsync(), LogLevel = LogLevel.Error }));

    public Uri StreamPage(string id) => new($"{Dashboard}#stream={Uri.EscapeDataString(id)}");

    public Task SendAsync(IEnumerable<Reading> readings, TimeSpan? ago = null) => PostAsync(
        [.. readings.SelectMany(reading => EventBody.From(reading).Append((byte)'\n'))],
        "application/x-ndjson",
        ago is null ? "" : $"?partition={Guid.NewGuid():N}&sequence=0&enqueuedAt={DateTime.UtcNow - ago:O}");

    /// <summary>Sends readings, and waits until their groups and incidents are known.</summary>
    public Task ReplayAsync(IEnumerable<Reading> readings) => server.ReplayAsync(() => SendAsync(readings), default);

    public async Task PostAsync(byte[] body, string type = "application/json", string query = "")
    {
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue(type) } };
        (await Http.PostAsync(new Uri(Address, $"api/events{query}"), content)).EnsureSuccessStatusCode();
    }

    public Task<JsonNode> GetAsync(string route) => Http.GetFromJsonAsync<JsonNode>(new Uri(Address, $"api/{route}"));

    public async Task PutAsync(string route, object body) =>
        (await Http.PutAsJsonAsync(new Uri(Address, $"api/{route}"), body)).EnsureSuccessStatusCode();

    public Task PutRuleAsync(string name, object rule) => PutAsync($"rule?name={Uri.EscapeDataString(name)}", rule);

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
