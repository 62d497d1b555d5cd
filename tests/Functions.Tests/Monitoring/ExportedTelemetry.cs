using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;
using Microsoft.AspNetCore.Http;

namespace IdkS.Functions.Tests.Monitoring;

/// <summary>What the real worker and exporter post to a stand-in for Application Insights, over one eventful run.</summary>
public sealed class ExportedTelemetry : IAsyncLifetime
{
    private readonly ConcurrentQueue<JsonNode> _items = new();

    /// <summary>The items that Azure puts in the table AppTraces. Their "properties" become its column Properties.</summary>
    public IEnumerable<JsonNode> Traces => DataOf("MessageData");

    /// <summary>The rows of AppMetrics: "name", "value", "count" and "max" become Name, Sum, ItemCount and Max.</summary>
    public IEnumerable<JsonNode> Metrics => DataOf("MetricData").Select(data => data["metrics"]![0]!);

    public IEnumerable<JsonNode> Items => _items;

    public JsonNode Capabilities { get; private set; } = new JsonObject();

    public async ValueTask InitializeAsync()
    {
        using var offlineStore = new TempFolder();
        using var hub = new LoopbackHub();
        await using var endpoint = await LoopbackWeb.StartAsync(ReceiveAsync);
        await using var receiver = await WebhookReceiver.StartAsync();
        receiver.AnswerWith(StatusCodes.Status503ServiceUnavailable);
        var connection = $"InstrumentationKey={Guid.NewGuid()};IngestionEndpoint={endpoint.Address};LiveEndpoint={endpoint.Address}";
        await using var host = await FunctionsHost.StartAsync(
            await TestStorage.NewAccountAsync(),
            [
                ("APPLICATIONINSIGHTS_CONNECTION_STRING", connection),
                ("TMPDIR", offlineStore.Path),
                ("LC_ALL", "de_DE.UTF-8"),
                ("IdkS__Webhook__Url", receiver.Url),
                ("IdkS__Webhook__Secret", WebhookReceiver.Secret),
                .. hub.Settings,
            ]);
        Capabilities = host.Capabilities;

        // Twenty episodes, each in an invocation of its own, then a redelivery, a reject, an event that never comes, and a failed post.
        var pumps = PumpEvents.Generate(pumps: 20, readings: 350, spikes: 350);
        await host.DeliverAsync(pumps[..^20]);
        foreach (var spike in pumps[^20..])
        {
            await host.DeliverAsync([spike]);
        }

        await host.DeliverAsync(pumps[^20..]);
        await host.DeliverAsync([new("not JSON"u8.ToArray(), pumps.Length, PumpEvents.Start)]);
        hub.LastEvents["0"] = new([], pumps.Length + 1, PumpEvents.Start);
        await host.FireTimerAsync("PartitionCheck");

        // An incident that has only just spread waits a moment for more.
        for (var ticks = 0; receiver.Requests.Count == 0 && ticks < 100; ticks++)
        {
            await Task.Delay(200);
            await host.FireTimerAsync("Notices");
        }

        await host.GetAsync("health");
        await host.StopAsync();
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    public IEnumerable<JsonNode> Events(string name) =>
        Traces.Select(trace => trace["properties"]!).Where(properties => (string?)properties["EventName"] == name);

    private IEnumerable<JsonNode> DataOf(string type) =>
        _items.Select(item => item["data"]!).Where(data => (string?)data["baseType"] == type).Select(data => data["baseData"]!);

    private async Task ReceiveAsync(HttpContext call)
    {
        using var lines = new StreamReader(call.Request.Body);
        while (await lines.ReadLineAsync() is { } line)
        {
            _items.Enqueue(JsonNode.Parse(line)!);
        }

        await call.Response.WriteAsJsonAsync(new { errors = Array.Empty<int>() });
    }
}
