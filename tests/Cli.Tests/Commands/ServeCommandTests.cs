using System.Net.Http.Json;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using IdkS.Tests.Support;
using IdkS.Tests.Support.Hosting;

namespace IdkS.Cli.Tests.Commands;

public sealed class ServeCommandTests
{
    [Fact]
    public async Task Data_survives_ctrl_c_and_sigterm_and_its_folder_has_one_user_at_a_time()
    {
        using var data = new TempFolder();
        string[] serve = ["serve", "--port", "0", "--data", data.PathOf("a folder")];
        var halves = PumpEvents.Generate(pumps: 1, readings: 800, spikes: [390, 790]).Chunk(400);

        foreach (var (events, signal) in halves.Zip(["SIGINT", "SIGTERM"]))
        {
            await using var job = new TerminalJob(serve);
            using var http = await ClientOfAsync(job);
            using var lines = new ByteArrayContent(events.AsLines()) { Headers = { ContentType = new("application/x-ndjson") } };
            using var posted = await http.PostAsync("api/events", lines);
            posted.EnsureSuccessStatusCode();

            var (exitCode, errors) = await job.SignalAsync(signal);

            Assert.True(exitCode == 0, errors);
            Assert.Matches(@"Stream pump-1 started an episode at severity \d\.\d\d: \w+ read [\d.,]+, where about .* expected\.\n", errors);
            Assert.DoesNotContain("emulator has stopped", errors);
        }

        await using var last = new TerminalJob(serve);
        using var api = await ClientOfAsync(last);
        var rival = await IdksProcess.RunAsync(serve);

        Assert.Equal(800, (int)(await api.GetFromJsonAsync<JsonNode>("api/stream?id=pump-1"))!["readings"]!);
        Assert.Equal(
            [790, 390],
            (await api.GetFromJsonAsync<JsonNode>("api/anomalies"))!["items"]!.AsArray().Select(anomaly => (int)anomaly!["reading"]!));
        Assert.Equal(1, rival.ExitCode);
        Assert.Matches(@"^idks: The data folder .*a folder is in use by another idks\. [^\n]*\n$", rival.StandardError);
        await last.SignalAsync("SIGTERM");
    }

    [Theory]
    [InlineData(false, "'npm' was not found")]
    [InlineData(true, "'node' was not found")]
    public async Task Without_node_it_says_what_to_install(bool azuriteIsCached, string cause)
    {
        using var empty = new TempFolder();
        await TestStorage.NewAccountAsync();
        var cache = azuriteIsCached ? Environment.GetEnvironmentVariable("XDG_CACHE_HOME") : empty.Path;
        var dotnet = Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory());

        var result = await IdksProcess.RunAsync(IdksProcess.Command("serve", "--port", "0", "--data", empty.PathOf("data"))
            .WithTargetFile(dotnet)
            .WithEnvironmentVariables(variables => variables.Set("PATH", empty.Path).Set("XDG_CACHE_HOME", cache)));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"idks: {cause}", result.StandardError);
        Assert.Contains("Node.js", result.StandardError);
        Assert.DoesNotContain("   at ", result.StandardError);
    }

    [Theory]
    [InlineData("--port", "70000", "--port must be from 0 to 65535.")]
    [InlineData("--port", "many", "'many'")]
    [InlineData("--storage", "", "--storage must be a connection string.")]
    public async Task Wrong_usage_exits_with_2_and_prints_no_result(string option, string value, string message)
    {
        var result = await IdksProcess.RunAsync("serve", option, value);

        Assert.Equal((2, ""), (result.ExitCode, result.StandardOutput));
        Assert.Contains(message, result.StandardError);
    }

    private static async Task<HttpClient> ClientOfAsync(TerminalJob server) =>
        new() { BaseAddress = new((await server.ReadLineAsync()).Split(' ')[^1]) };
}
