using System.Text.Json.Nodes;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;
using Microsoft.AspNetCore.Http;

namespace IdkS.Functions.Tests.Ingestion;

public sealed class IngestFunctionTests
{
    [Theory]
    [InlineData("UTC", "UTC")]
    [InlineData("America/Los_Angeles", "Asia/Kolkata")]
    public async Task Batches_go_in_and_after_a_restart_anomalies_come_out(string firstZone, string secondZone)
    {
        var storage = await TestStorage.NewAccountAsync();
        var batches = PumpEvents.Generate(pumps: 2, readings: 700, spikes: [400, 650]).Chunk(500).ToArray();
        await using (var first = await FunctionsHost.StartAsync(storage, ("TZ", firstZone)))
        {
            await first.DeliverAsync(batches[0], partition: "3");
            await first.DeliverAsync(batches[1], partition: "3");
        }

        // The last checkpoint was not written, so its batch comes again.
        await using var second = await FunctionsHost.StartAsync(storage, ("TZ", secondZone));
        await second.DeliverAsync(batches[1], partition: "3");
        await second.DeliverAsync(batches[2], partition: "3");

        var streams = (await second.GetAsync("streams"))["items"]!.AsArray();
        Assert.Equal([("pump-1", 700), ("pump-2", 700)], streams.Select(stream => ((string?)stream!["id"], (int)stream["readings"]!)));
        var anomalies = (await second.GetAsync("anomalies?stream=pump-1"))["items"]!.AsArray();
        Assert.Equal([1298, 798], anomalies.Select(anomaly => (int)anomaly!["sequence"]!));
        Assert.All(anomalies, anomaly =>
        {
            Assert.Equal("3", (string?)anomaly!["partition"]);
            Assert.Equal("vibration", (string?)anomaly["features"]![0]!["name"]);
            Assert.Equal(PumpEvents.Start.AddMilliseconds((int)anomaly["sequence"]!), ((DateTimeOffset)anomaly["receivedAt"]!).UtcDateTime);
        });
    }

    [Fact]
    public async Task What_the_hub_says_about_an_event_reaches_the_decoder_and_no_event_blocks_the_partition()
    {
        await using var host =
            await FunctionsHost.StartAsync(await TestStorage.NewAccountAsync(), ("IdkS__Telemetry__StreamProperty", "line"));
        var nameless = new HubEvent("""{"temperature":70}"""u8.ToArray(), 0, PumpEvents.Start);

        await host.DeliverAsync(
        [
            nameless,
            nameless with { Sequence = 1, Body = [] },
            nameless with { Sequence = 2, PartitionKey = "by-key" },
            nameless with { Sequence = 3, Body = [0xFF, 0xFE, 0xFD] },
            new(nameless.Body, 4, PumpEvents.Start) { SystemProperties = { ["iothub-connection-device-id"] = "by-iot-hub" } },
            new(nameless.Body, 5, PumpEvents.Start) { Properties = { ["line"] = 7, ["on"] = true, ["none"] = null } },
        ]);
        await host.DeliverAsync([]);

        Assert.Equal(
            ["7", "by-iot-hub", "by-key", "default"],
            Items(await host.GetAsync("streams"), "id").Order(StringComparer.Ordinal));
        Assert.Equal(["3", "1"], Items(await host.GetAsync("rejects"), "sequence"));

        static IEnumerable<string> Items(JsonNode list, string field) => list["items"]!.AsArray().Select(item => item![field]!.ToString());
    }

    [Fact]
    public async Task A_storage_failure_fails_the_invocation_so_that_the_host_retries()
    {
        await using var refusing = await LoopbackWeb.StartAsync(Results.StatusCode(403).ExecuteAsync);
        await using var host = await FunctionsHost.StartAsync(
            $"AccountName=down;AccountKey=dGVzdA==;BlobEndpoint={refusing.Address}down;TableEndpoint={refusing.Address}down");

        var failure = await Assert.ThrowsAsync<WorkerException>(() => host.DeliverAsync(PumpEvents.Generate(pumps: 1, readings: 1)));

        Assert.Contains("403", failure.Message);
    }

    [Fact]
    public async Task A_bad_setting_stops_the_worker_at_start_up_and_is_named()
    {
        var storage = await TestStorage.NewAccountAsync();

        var failure = await Assert.ThrowsAsync<WorkerException>(() => FunctionsHost.StartAsync(storage, ("IdkS__Detector__Window", "3")));

        Assert.Contains("Window is 3", failure.Message);
        Assert.DoesNotContain("   at ", failure.Message);
    }

    [Fact]
    public void The_trigger_takes_batches_of_raw_messages_and_retries_without_limit()
    {
        var trigger = Assert.Single(FunctionApp.Triggers("eventHubTrigger"));
        var options = JsonNode.Parse(File.ReadAllText(Path.Combine(FunctionApp.Folder, "host.json")))!["extensions"]!["eventHubs"]!;
        var isDeployable = !File.Exists(Repository.PathOf("src/Functions/obj/limited-feed"));

        Assert.Equal(("Many", null), ((string?)trigger["cardinality"], (string?)trigger["dataType"]));
        Assert.Equal(isDeployable, trigger.ToJsonString().Contains("SupportsDeferredBinding", StringComparison.OrdinalIgnoreCase));
        Assert.Equal(-1, (int)trigger.Parent!.Parent!["retry"]!["maxRetryCount"]!);
        Assert.Equal(1, (int)options["batchCheckpointFrequency"]!);
        Assert.InRange((int)options["maxEventBatchSize"]!, (int)options["minEventBatchSize"]!, (int)options["prefetchCount"]!);
    }
}
