using System.Net.Http.Json;
using System.Text.Json.Nodes;
using IdkS.Cli.Sending;
using IdkS.Cli.Serving;
using IdkS.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.Extensions.Logging;

namespace IdkS.Cli.Tests.Sending;

public sealed class HttpSenderTests
{
    [Fact]
    public async Task A_batch_whose_answer_is_lost_is_sent_again_and_learnt_once()
    {
        await using var server =
            await LocalServer.StartAsync(new() { Storage = await TestStorage.NewAccountAsync(), LogLevel = LogLevel.None });
        using var http = new HttpClient { BaseAddress = server.Address };
        var sizes = new List<long?>();
        await using var flaky = await LoopbackWeb.StartAsync(async call =>
        {
            using var lines = new StreamContent(call.Request.Body) { Headers = { ContentType = new(call.Request.ContentType!) } };
            using var answer = await http.PostAsync(call.Request.GetEncodedPathAndQuery(), lines);
            sizes.Add(call.Request.ContentLength);
            await (sizes.Count == 1 ? Results.StatusCode(503) : Results.Text(await answer.Content.ReadAsStringAsync())).ExecuteAsync(call);
        });
        await using var sender = new HttpSender(flaky.Address);
        var stream = new string('x', 250);

        await sender.SendAsync(Readings.Counting(5000, stream), CancellationToken.None);

        Assert.Equal(3, sizes.Count);
        Assert.All(sizes, size => Assert.InRange(size!.Value, 1, 1_100_000));
        Assert.Equal((5000, 5000), (sender.Sent, sender.Counts.Accepted + sender.Counts.Duplicates));
        Assert.Equal(5000, (int)(await http.GetFromJsonAsync<JsonNode>($"api/stream?id={stream}"))!["readings"]!);
    }

    [Theory]
    [InlineData("problem", "answered 503. Storage is down.")]
    [InlineData("missing", "answered 404. Only 'idks serve' takes events")]
    [InlineData("page", "does not answer as 'idks serve' does")]
    [InlineData("hang-up", "Cannot reach")]
    public async Task A_lasting_failure_is_explained(string answer, string message)
    {
        await using var server = await LoopbackWeb.StartAsync(call => answer switch
        {
            "problem" => Results.Problem("Storage is down.", statusCode: 503).ExecuteAsync(call),
            "missing" => Results.NotFound().ExecuteAsync(call),
            "page" => call.Response.WriteAsync("<html>"),
            _ => Task.Run(call.Abort),
        });
        await using var sender = new HttpSender(server.Address);

        var failure =
            await Assert.ThrowsAsync<CommandException>(() => sender.SendAsync(Readings.Counting(1, "pump"), CancellationToken.None));

        Assert.Contains(message, failure.Message);
        Assert.Equal(0, sender.Sent);
    }
}
